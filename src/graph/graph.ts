import type { Messages, MessageType } from './messages';
import type { Request, Response, ServiceType } from './services';

/** Who a node is. `--ros-args` decides it. */
export interface NodeIdentity {
  name: string;
  /** `/`, or a path such as `/robot1`. */
  namespace: string;
  /** Topic and service remappings as written. The first that matches wins. */
  remaps: readonly { from: string; to: string }[];
  logLevel: LogLevel;
}

export type LogLevel = 'debug' | 'info' | 'warn' | 'error' | 'fatal';

export interface Qos {
  /** Keep-last depth; 10 unless given, and 1 when latched. */
  depth?: number;
  /** Transient-local. */
  latched?: boolean;
  /** A best-effort subscription hears reliable and best-effort publishers alike. */
  bestEffort?: boolean;
  /**
   * For a publisher whose every message is soon outdated by the next. A transport may then look for
   * lost messages less often, which is most of what such a topic costs.
   */
  stream?: boolean;
  /**
   * For a subscription to commands. It hears every kind of publisher, even one that publishes once
   * and leaves, and keeps only the newest message. One that the network held up is marked `late`.
   */
  commands?: boolean;
}

export const STREAM: Qos = { stream: true };

export interface Publisher<Message> {
  /** Never blocks on a slow reader. The message may be changed once this returns. */
  publish(message: Message): void;
  /** Cheap enough to ask before building every message. */
  hasSubscribers(): boolean;
}

export interface Subscription {
  close(): void;
}

/** `leftOver` marks a request that was made before this node started, to an earlier one. */
export type ServiceHandler<Type extends ServiceType> = (
  request: Request<Type>,
  leftOver?: boolean,
) => Response<Type> | Promise<Response<Type>>;

/**
 * A node's view of the network. Names may be relative, absolute or private (`~/name`); the graph
 * applies the namespace and remappings. What a handler throws becomes an ordinary uncaught
 * exception, so that the process's exit hooks run.
 */
export interface Graph {
  readonly identity: NodeIdentity;
  advertise<Type extends MessageType>(
    topic: string,
    type: Type,
    qos?: Qos,
  ): Publisher<Messages[Type]>;
  /** One type per topic at a time: close the old subscription first. */
  subscribe<Type extends MessageType>(
    topic: string,
    type: Type,
    handler: (message: Messages[Type], late?: boolean) => void,
    qos?: Qos,
  ): Subscription;
  /** Reports the distinct types that others publish on a topic, whenever that set changes. */
  watchPublishers(topic: string, onChange: (types: string[]) => void): Subscription;
  serve<Type extends ServiceType>(name: string, type: Type, handler: ServiceHandler<Type>): void;
  /** On a ROS transport: to standard error and /rosout. */
  log(level: LogLevel, text: string): void;
  close(): Promise<void>;
}

/** A graph on which the services of other nodes can be called. */
export interface CallingGraph extends Graph {
  /** Rejects if no node offers the service within 2 s, or it does not answer within 12 s. */
  call<Type extends ServiceType>(
    name: string,
    type: Type,
    request: Request<Type>,
  ): Promise<Response<Type>>;
}

/** A transport cannot start, or a name is invalid. The message names the cause and the cure. */
export class GraphError extends Error {
  readonly exitCode = 4;
}
