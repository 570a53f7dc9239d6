import { setTimeout as pause } from 'node:timers/promises';
import { decode, encode } from './cdr/codec';
import {
  answerDescription,
  GET_TYPE_DESCRIPTION,
  type DescriptionRequest,
} from './description/service';
import type {
  CallingGraph,
  LogLevel,
  NodeIdentity,
  Publisher,
  Qos,
  ServiceHandler,
  Subscription,
} from './graph';
import { LOG, loggerName, SEVERITY } from './log';
import type { Messages, MessageType } from './messages';
import { resolveName } from './names';
import type { Request, Response, ServiceType } from './services';
import { printLine } from './terminal';
import { Timeliness, type Origin } from './timeliness';
import { throwLater, type EndpointQos, type RawClient, type Transport } from './transport';

/**
 * Only the first hears a publisher that writes before we have discovered it, as `ros2 topic pub
 * --once` does, and only the second hears one that is best effort. The reliable one is made first,
 * so that a publisher that waits for one subscriber finds that one.
 */
const COMMAND_READERS = [false, true].map((bestEffort) => ({
  bestEffort,
  depth: 1,
  latched: false,
  dated: true,
}));
const CALL_SECONDS = { server: 2, reply: 12 };
const SERVER_POLL_MILLISECONDS = 20;

interface Watch {
  topic: string;
  types: string;
  onChange: (types: string[]) => void;
}

function complete({ latched = false, bestEffort = false, depth, stream }: Qos = {}): EndpointQos {
  return { latched, bestEffort, stream, depth: depth ?? (latched ? 1 : 10) };
}

/** A ROS 2 node: all that is the same on every transport. */
export class RosGraph implements CallingGraph {
  private readonly watches = new Set<Watch>();
  private readonly advised = new Set<string>();
  private readonly usedTypes = new Set([LOG]);
  private readonly clients = new Map<string, RawClient>();
  private watching = false;
  private closed = false;

  constructor(
    readonly identity: NodeIdentity,
    private readonly transport: Transport,
  ) {
    transport.watchNews((level, text) => this.log(level, text));
    // Humble has no such service, so under it there is nothing to advise.
    if (transport.missingType(GET_TYPE_DESCRIPTION)) return;
    this.usedTypes.add(GET_TYPE_DESCRIPTION);
    transport.serve(
      resolveName('~/get_type_description', identity),
      GET_TYPE_DESCRIPTION,
      (asked) => Promise.resolve(answerDescription(this.usedTypes, asked as DescriptionRequest)),
    );
  }

  advertise<Type extends MessageType>(
    topic: string,
    type: Type,
    qos?: Qos,
  ): Publisher<Messages[Type]> {
    const name = resolveName(topic, this.identity);
    if (!this.use(type)) return { publish: () => undefined, hasSubscribers: () => false };
    const writer = this.transport.createWriter(name, type, complete(qos));
    return {
      publish: (message) => {
        if (!this.closed) writer.write(encode(type, message));
      },
      hasSubscribers: () => !this.closed && writer.hasReaders(),
    };
  }

  subscribe<Type extends MessageType>(
    topic: string,
    type: Type,
    handler: (message: Messages[Type], late?: boolean) => void,
    qos?: Qos,
  ): Subscription {
    const name = resolveName(topic, this.identity);
    const timeliness = new Timeliness();
    const onSample = (bytes: Buffer, origin?: Origin): void => {
      try {
        const verdict = origin && timeliness.judge(origin, Date.now() / 1000);
        if (verdict === 'repeated') return;
        const message = decode(type, bytes);
        if (message) handler(message as Messages[Type], verdict === 'late');
        else
          this.advise(
            `A message on ${name} is not a ${type}, and was dropped. Check its publisher.`,
          );
      } catch (error) {
        throwLater(error);
      }
    };
    const wanted = qos?.commands ? COMMAND_READERS : [complete(qos)];
    const readers = this.use(type)
      ? wanted.map((each) => this.transport.createReader(name, type, each, onSample))
      : [];
    return {
      close: () => {
        for (const reader of readers.splice(0)) if (!this.closed) reader.close();
      },
    };
  }

  watchPublishers(topic: string, onChange: (types: string[]) => void): Subscription {
    const watch = { topic: resolveName(topic, this.identity), types: '', onChange };
    this.watches.add(watch);
    if (!this.watching) this.transport.watchDiscovery(() => this.checkWatches());
    this.watching = true;
    setImmediate(() => this.checkWatches());
    return { close: () => void this.watches.delete(watch) };
  }

  serve<Type extends ServiceType>(name: string, type: Type, handler: ServiceHandler<Type>): void {
    const resolved = resolveName(name, this.identity);
    if (!this.use(type)) return;
    this.transport.serve(resolved, type, async (request, leftOver) => {
      try {
        return await handler(request as Request<Type>, leftOver);
      } catch (error) {
        throwLater(error);
        return undefined;
      }
    });
  }

  async call<Type extends ServiceType>(
    name: string,
    type: Type,
    request: Request<Type>,
  ): Promise<Response<Type>> {
    const resolved = resolveName(name, this.identity);
    const client = await this.reach(resolved, type);
    const signal = AbortSignal.timeout(CALL_SECONDS.reply * 1000);
    try {
      return (await client.call(request, signal)) as Response<Type>;
    } catch (error) {
      if (!signal.aborted) throw error;
      const message = `${resolved} did not answer within ${CALL_SECONDS.reply} s. Check its node's log.`;
      throw new Error(message, { cause: error });
    }
  }

  log(level: LogLevel, text: string): void {
    if (SEVERITY[level] < SEVERITY[this.identity.logLevel]) return;
    const seconds = (Date.now() / 1000).toFixed(3);
    printLine(`[${level.toUpperCase()}] [${seconds}] [${loggerName(this.identity)}]: ${text}`);
    if (!this.closed) this.transport.publishLog(level, text);
  }

  close(): Promise<void> {
    if (!this.closed) {
      this.closed = true;
      this.transport.close();
    }
    return Promise.resolve();
  }

  /** False, with a word to the user, for a type that the transport lacks. */
  private use(type: string): boolean {
    const advice = this.transport.missingType(type);
    if (advice) this.advise(advice);
    else this.usedTypes.add(type);
    return !advice;
  }

  private async reach(service: string, type: string): Promise<RawClient> {
    const advice = this.transport.missingType(type);
    if (advice) throw new Error(`${service} cannot be called. ${advice}`);
    this.usedTypes.add(type);
    const deadline = performance.now() + CALL_SECONDS.server * 1000;
    while (!this.closed) {
      const client = this.clients.get(service) ?? this.transport.createClient(service, type);
      this.clients.set(service, client);
      if (client.hasServer()) return client;
      if (performance.now() > deadline) {
        throw new Error(
          `No node offers ${service}. Start the one that does, or check the namespace.`,
        );
      }
      await pause(SERVER_POLL_MILLISECONDS);
    }
    throw new Error(`${service} cannot be called, since this node is ending.`);
  }

  private advise(text: string): void {
    if (!this.advised.has(text)) this.log('warn', text);
    this.advised.add(text);
  }

  private checkWatches(): void {
    if (this.closed) return;
    for (const watch of this.watches) {
      const types = [...new Set(this.transport.publishedTypes(watch.topic))].sort();
      if (types.join() === watch.types) continue;
      watch.types = types.join();
      watch.onChange(types);
    }
  }
}
