import type {
  CallingGraph,
  Graph,
  LogLevel,
  NodeIdentity,
  Publisher,
  Qos,
  ServiceHandler,
  Subscription,
} from '../graph/graph';
import type { Messages, MessageType } from '../graph/messages';
import { resolveName } from '../graph/names';
import type { ServiceType } from '../graph/services';
import { startServer, type ServerOptions, type WebServer } from './http/server';
import { relayMedia } from './media-relay';
import { relayLog } from './relay';
import { Client } from './rosbridge/client';
import { conformArguments } from './rosbridge/conform';
import { Directory } from './rosbridge/directory';
import { serveRosapi } from './rosbridge/rosapi';

/** The node's view of its rosbridge clients. They reach what it offers here, and nothing else. */
export class Gateway implements Graph {
  readonly identity: NodeIdentity;
  private readonly relays: Subscription[];

  /** `ros` gives the node's identity, its log, and the camera and vision nodes. */
  static async open(ros: CallingGraph, options: ServerOptions): Promise<Gateway> {
    const directory = new Directory(ros.identity);
    const { limits } = options;
    const warn = (text: string): void => ros.log('warn', text);
    const server = await startServer(
      options,
      (socket) => new Client(socket, directory, limits, warn),
    );
    return new Gateway(ros, directory, server, options);
  }

  private constructor(
    private readonly ros: CallingGraph,
    private readonly directory: Directory,
    readonly server: WebServer,
    { limits }: ServerOptions,
  ) {
    this.identity = ros.identity;
    this.relays = [
      ...relayMedia(ros, this, (topic) => directory.outlet(this.resolve(topic)), limits),
      relayLog(ros, directory.outlet(this.resolve('/rosout'))),
    ];
    serveRosapi(directory);
  }

  advertise<Type extends MessageType>(
    topic: string,
    type: Type,
    qos?: Qos,
  ): Publisher<Messages[Type]> {
    return this.directory.outlet(this.resolve(topic)).advertise(type, qos);
  }

  subscribe<Type extends MessageType>(
    topic: string,
    type: Type,
    handler: (message: Messages[Type]) => void,
  ): Subscription {
    return this.directory.inlet(this.resolve(topic)).subscribe(type, handler);
  }

  watchPublishers(topic: string, onChange: (types: string[]) => void): Subscription {
    return this.directory.inlet(this.resolve(topic)).watch(onChange);
  }

  serve<Type extends ServiceType>(name: string, type: Type, handler: ServiceHandler<Type>): void {
    this.directory.services.set(this.resolve(name), {
      type,
      handler,
      accept: (args) => conformArguments(`${type}_Request`, args),
      // `emergency_stop` with true, `arm/stop`, a cancel and the like.
      isStop: ({ data }: { data?: boolean }) => /(stop|cancel_goal)$/.test(name) && data !== false,
    });
  }

  log(level: LogLevel, text: string): void {
    this.ros.log(level, text);
  }

  async close(): Promise<void> {
    for (const relay of this.relays) relay.close();
    await this.server.close();
  }

  private resolve(name: string): string {
    return resolveName(name, this.identity);
  }
}
