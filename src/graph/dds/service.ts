import { setTimeout as pause } from 'node:timers/promises';
import { decode, encode } from '../cdr/codec';
import { LONGEST_KEPT_SECONDS } from '../timeliness';
import { throwLater, type RawHandler } from '../transport';
import type { Sample } from './addon';
import type { Membership } from './membership';
import type { Writer } from './participant';
import {
  CYCLONE_ID_BYTES,
  GUID_PREFIX_BYTES,
  isCyclone,
  serviceEndpoints,
  splitCycloneId,
  withCycloneId,
} from './endpoints';

const MATCH = { tries: 100, milliseconds: 10 };
const PRIMER_MILLISECONDS = 50;

/**
 * A Cyclone client keeps the requests that a killed node never took, and Fast DDS fetches them for
 * its successor. A still greater age can only come of a clock that is wrong.
 */
export function isLeftOver(ageSeconds: number, servedSeconds: number): boolean {
  return ageSeconds > servedSeconds && ageSeconds < LONGEST_KEPT_SECONDS;
}

/** One service, for clients of both rmw_cyclonedds and rmw_fastrtps. */
export class Service {
  private writer: Writer | undefined;
  /** By the client's GUID prefix: settles once replies to it will arrive. */
  private readonly clients = new Map<string, { readers: string; ready: Promise<void> }>();
  private readonly startedAt = process.uptime();

  constructor(
    private readonly name: string,
    private readonly type: string,
    private readonly handler: RawHandler,
  ) {}

  /** Replies that are still due go out through the newest membership. */
  join(membership: Membership): void {
    const { request, reply } = serviceEndpoints(this.name, this.type, 'serviceid', membership.guid);
    this.clients.clear();
    this.writer = membership.createWriter(reply);
    membership.createReader(request, (sample) => void this.answer(sample).catch(throwLater), true);
  }

  private async answer({ bytes, identity, writtenAt }: Sample): Promise<void> {
    const cyclone = isCyclone(identity) ? splitCycloneId(bytes) : undefined;
    const request = decode(`${this.type}_Request`, cyclone?.bytes ?? bytes);
    const leftOver =
      cyclone !== undefined &&
      isLeftOver(Date.now() / 1000 - writtenAt, process.uptime() - this.startedAt);
    // The handler runs at once: an emergency stop does not wait for its caller to be reachable.
    const response = request && (await this.handler(request, leftOver));
    if (!response) return;
    const reply = Buffer.from(encode(`${this.type}_Response`, response));
    await this.reach(identity, cyclone && withCycloneId(reply, Buffer.alloc(CYCLONE_ID_BYTES)));
    if (cyclone) this.writer?.write(withCycloneId(reply, cyclone.id));
    else this.writer?.write(reply, identity);
  }

  /** Waits, within bounds, until the client's reader will take a reply. */
  private async reach(client: Buffer, primer: Buffer | undefined): Promise<void> {
    const prefix = client.toString('hex', 0, GUID_PREFIX_BYTES);
    let readers = '';
    for (let tries = 0; !readers && tries < MATCH.tries; tries++) {
      if (tries > 0) await pause(MATCH.milliseconds);
      const matched = this.writer?.matchedGuids().map((guid) => guid.toString('hex')) ?? [];
      readers = matched.filter((guid) => guid.startsWith(prefix)).join();
      for (const known of this.clients.keys()) {
        if (!matched.some((guid) => guid.startsWith(known))) this.clients.delete(known);
      }
    }
    if (!primer || !readers) return;
    // A new Cyclone reader skips all that comes before the writer's first heartbeat, so the first
    // reply is preceded by one for nobody.
    if (this.clients.get(prefix)?.readers !== readers) {
      this.writer?.write(primer);
      this.clients.set(prefix, { readers, ready: pause(PRIMER_MILLISECONDS) });
    }
    await this.clients.get(prefix)?.ready;
  }
}
