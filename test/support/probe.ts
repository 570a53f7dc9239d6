import { randomBytes } from 'node:crypto';
import { decode, encode } from '../../src/graph/cdr/codec';
import { DdsTransport } from '../../src/graph/dds/dds-transport';
import {
  isCyclone,
  serviceEndpoints,
  splitCycloneId,
  withCycloneId,
} from '../../src/graph/dds/service';
import type { Qos } from '../../src/graph/graph';
import type { MessageType } from '../../src/graph/messages';
import { RosGraph } from '../../src/graph/ros-graph';
import { LOOPBACK_ONLY, type Domain } from './domain';
import { until } from './until';

/** A peer on real DDS that needs no ROS. Names are as a node in `/` sees them. Close it after use. */
export function openProbe(domain: Pick<Domain, 'env'>) {
  const name = `probe_${randomBytes(4).toString('hex')}`;
  const identity = { name, namespace: '/', remaps: [], logLevel: 'fatal' as const };
  const transport = new DdsTransport(identity, 'auto', { ...domain.env, ...LOOPBACK_ONLY });
  const graph = new RosGraph(identity, transport);
  const clients = new Map<string, ReturnType<typeof createClient>>();

  function createClient(service: string, type: string) {
    const { participant } = transport;
    const { request, reply } = serviceEndpoints(service, type, `clientid=${name}${service};`);
    const replies: any[] = [];
    const reader = participant.createReader(reply, (sample) => replies.push(sample), true);
    return { replies, reader, writer: participant.createWriter(request) };
  }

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
      if (!clients.has(service)) clients.set(service, createClient(service, type));
      const { writer, reader, replies } = clients.get(service)!;
      await until(`the service ${service}`, () => writer.isMatched() && reader.isMatched());

      const cyclone = writer.matchedGuids().some(isCyclone);
      const id = randomBytes(16);
      const bytes = encode(`${type}_Request`, request);
      const wire = cyclone ? withCycloneId(bytes, id) : bytes;
      const sent = writer.write(wire, Buffer.alloc(0))!;
      // A Cyclone reader may skip the first sample of a new writer, so a first call is repeated.
      const repeat =
        cyclone && replies.length === 0 ? setInterval(() => writer.write(wire), 1000) : undefined;
      const isOurs = (reply) =>
        cyclone ? splitCycloneId(reply.bytes).id.equals(id) : reply.related.equals(sent);
      const reply = await until(`the reply of ${service}`, () => replies.find(isOurs)).finally(() =>
        clearInterval(repeat),
      );
      return decode(`${type}_Response`, cyclone ? splitCycloneId(reply.bytes).bytes : reply.bytes);
    },
  };
}

export type Probe = ReturnType<typeof openProbe>;
