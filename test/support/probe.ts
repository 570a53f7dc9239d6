import { randomBytes } from 'node:crypto';
import { DdsTransport } from '../../src/graph/dds/dds-transport';
import type { Qos } from '../../src/graph/graph';
import type { MessageType } from '../../src/graph/messages';
import { RosGraph } from '../../src/graph/ros-graph';
import type { RawClient } from '../../src/graph/transport';
import { LOOPBACK_ONLY, type Domain } from './domain';
import { until } from './until';

/** A peer on real DDS that needs no ROS. Names are as a node in `/` sees them. Close it after use. */
export function openProbe(domain: Pick<Domain, 'env'>) {
  const name = `probe_${randomBytes(4).toString('hex')}`;
  const identity = { name, namespace: '/', remaps: [], logLevel: 'fatal' as const };
  const transport = new DdsTransport(identity, 'auto', { ...domain.env, ...LOOPBACK_ONLY });
  const graph = new RosGraph(identity, transport);
  const clients = new Map<string, RawClient>();

  return {
    graph,
    close: () => graph.close(),

    /** The topics on which others publish. */
    publishedTopics() {
      const topics = [...transport.participant.remoteWriters.values()].map(({ topic }) => topic);
      return [...new Set(topics)]
        .filter((topic) => topic.startsWith('rt/'))
        .map((topic) => topic.slice(2));
    },

    /** A list that grows with each message, and `next`, which waits for a new one that fits. */
    collect(topic: string, type: MessageType, qos?: Qos) {
      const messages: any[] = [];
      const { close } = graph.subscribe(topic, type, (message) => messages.push(message), qos);
      const find = (from: number, fits: (message: any) => unknown) =>
        until(`a message on ${topic}`, () => messages.slice(from).find(fits));
      return {
        messages,
        close,
        next: (fits: (message: any) => unknown = () => true) => find(messages.length, fits),
        /** As `next`, but one that has already come will do. */
        any: (fits: (message: any) => unknown = () => true) => find(0, fits),
      };
    },

    /** Settles once someone subscribes. The first message may still be lost: repeat what matters. */
    async publisher(topic: string, type: MessageType, qos?: Qos) {
      const publisher = graph.advertise<any>(topic, type, qos);
      await until(`a subscriber of ${topic}`, () => publisher.hasSubscribers());
      return publisher;
    },

    /** The request needs all its fields. */
    async call(relative: string, type: string, request: unknown = {}): Promise<any> {
      const service = relative.startsWith('/') ? relative : `/${relative}`;
      if (!clients.has(service)) clients.set(service, transport.createClient(service, type));
      const client = clients.get(service)!;
      await until(`the service ${service}`, () => client.hasServer());
      return client.call(request, AbortSignal.timeout(60_000)).catch((cause) => {
        throw new Error(`Gave up waiting for the reply of ${service}`, { cause });
      });
    },
  };
}

export type Probe = ReturnType<typeof openProbe>;
