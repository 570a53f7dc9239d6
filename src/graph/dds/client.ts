import { randomBytes } from 'node:crypto';
import { EventEmitter, once } from 'node:events';
import { setTimeout as pause } from 'node:timers/promises';
import { decode, encode } from '../cdr/codec';
import type { RawClient } from '../transport';
import type { Sample } from './addon';
import {
  CYCLONE_ID_BYTES,
  GUID_BYTES,
  GUID_PREFIX_BYTES,
  isCyclone,
  serviceEndpoints,
  splitCycloneId,
  withCycloneId,
} from './endpoints';
import type { Membership } from './membership';
import type { Reader, Writer } from './participant';

/**
 * A Cyclone server skips a request that reaches it before it has discovered the client. A request
 * cannot be repeated, so the first one waits.
 */
const FIRST_CONTACT_MILLISECONDS = 250;
const SEQUENCE_NUMBER_BYTES = 8;

/** A Fast DDS server names the client's writer or its reader, so only their prefix is compared. */
function requestKey(identity: Buffer): string {
  return identity.toString('hex', 0, GUID_PREFIX_BYTES) + identity.toString('hex', GUID_BYTES);
}

/** A client of one service, for servers of both rmw_cyclonedds and rmw_fastrtps. */
export class Client implements RawClient {
  private endpoints: { writer: Writer; reader: Reader } | undefined;
  /** Each reply is an event that is named by its request. */
  private readonly replies = new EventEmitter().setMaxListeners(0);
  private contact: { server: Buffer; made: Promise<void> } | undefined;

  constructor(
    private readonly name: string,
    private readonly type: string,
  ) {}

  join(membership: Membership): void {
    const { request, reply } = serviceEndpoints(this.name, this.type, 'clientid', membership.guid);
    const reader = membership.createReader(reply, (sample) => this.onReply(sample), true);
    this.endpoints = { reader, writer: membership.createWriter(request) };
    this.contact = undefined;
  }

  hasServer(): boolean {
    return Boolean(this.endpoints?.writer.isMatched() && this.endpoints.reader.isMatched());
  }

  async call(request: unknown, signal: AbortSignal): Promise<unknown> {
    const bytes = Buffer.from(encode(`${this.type}_Request`, request));
    const server = this.endpoints?.writer.matchedGuids().find(isCyclone);
    const key = server ? await this.askCyclone(server, bytes) : this.askFast(bytes);
    const [reply] = (await once(this.replies, key, { signal })) as [Buffer];
    const response = decode(`${this.type}_Response`, reply);
    if (response) return response;
    throw new Error(`The reply of ${this.name} is not of ${this.type}. Check its node's version.`);
  }

  private async askCyclone(server: Buffer, bytes: Buffer): Promise<string> {
    if (!this.contact?.server.equals(server)) {
      this.contact = { server, made: pause(FIRST_CONTACT_MILLISECONDS) };
    }
    await this.contact.made;
    const id = randomBytes(CYCLONE_ID_BYTES);
    this.endpoints?.writer.write(withCycloneId(bytes, id));
    return id.toString('hex');
  }

  private askFast(bytes: Buffer): string {
    // Told of the reader, rmw_fastrtps holds its reply until it has discovered it.
    const reader = this.endpoints?.reader.guid ?? Buffer.alloc(0);
    const related = Buffer.concat([reader], GUID_BYTES + SEQUENCE_NUMBER_BYTES);
    return requestKey(this.endpoints?.writer.write(bytes, related) ?? related);
  }

  private onReply({ bytes, identity, related }: Sample): void {
    const cyclone = isCyclone(identity) ? splitCycloneId(bytes) : undefined;
    this.replies.emit(cyclone?.id.toString('hex') ?? requestKey(related), cyclone?.bytes ?? bytes);
  }
}
