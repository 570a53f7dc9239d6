import type { LogLevel, Subscription } from './graph';
import type { Origin } from './timeliness';

export interface EndpointQos {
  depth: number;
  latched: boolean;
  bestEffort: boolean;
  stream?: boolean;
}

export interface RawWriter {
  /** Copies the bytes before it returns. */
  write(bytes: Buffer): void;
  hasReaders(): boolean;
}

export interface RawClient {
  hasServer(): boolean;
  /** Rejects once `signal` is aborted. */
  call(request: unknown, signal: AbortSignal): Promise<unknown>;
}

export type RawHandler = (request: unknown, leftOver?: boolean) => Promise<unknown>;

/** What a way onto a ROS 2 network has to do. Names are absolute, and messages are CDR. */
export interface Transport {
  /** What the user must do before a type can be used. No endpoint is asked of such a type. */
  missingType(type: string): string | undefined;
  createWriter(topic: string, type: string, qos: EndpointQos): RawWriter;
  /** Only a reader that is `dated` need tell the origin, which is costly on rclnodejs. */
  createReader(
    topic: string,
    type: string,
    qos: EndpointQos & { dated?: boolean },
    onSample: (bytes: Buffer, origin?: Origin) => void,
  ): Subscription;
  /** The types that others publish on a topic, in any order, and perhaps more than once. */
  publishedTypes(topic: string): string[];
  /** `listener` is called whenever `publishedTypes` may have changed. */
  watchDiscovery(listener: () => void): void;
  /** `handler` never rejects. */
  serve(name: string, type: string, handler: RawHandler): void;
  createClient(name: string, type: string): RawClient;
  /** To /rosout, with the QoS that rcl gives it. */
  publishLog(level: LogLevel, text: string): void;
  /** `listener` is given what the user should know about the transport, from its start on. */
  watchNews(listener: (level: LogLevel, text: string) => void): void;
  close(): void;
}

/**
 * A throw into a transport's native code aborts the process before any exit hook can stop the
 * wheels, so it is thrown again from the event loop.
 */
export function throwLater(error: unknown): void {
  setImmediate(() => {
    throw error;
  });
}
