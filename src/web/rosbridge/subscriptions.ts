import { Feed } from './feed';
import type { Peer } from './peer';
import { amountIn, idIn, nameIn, Refusal, typeIn, type Operation } from './request';

/** One client's `subscribe` and `unsubscribe`. */
export class Subscriptions {
  private readonly feeds = new Map<string, { name: string; feed: Feed }>();
  private readonly waiting = new Set<Feed>();

  constructor(private readonly peer: Peer) {}

  get isEmpty(): boolean {
    return this.feeds.size === 0;
  }

  subscribe(operation: Operation): void {
    const { directory, connection, limits } = this.peer;
    const topic = nameIn(operation, 'topic');
    const name = directory.resolveForClient(topic);
    const wanted = typeIn(operation, 'msg');
    const actual = directory.outlets.get(name)?.type;
    if (wanted && actual && wanted !== actual) {
      throw new Refusal(`${name} is a ${actual}, not a ${wanted}.`);
    }
    const throttleMs = amountIn(operation, 'throttle_rate');
    const queueLength = Math.min(amountIn(operation, 'queue_length'), limits.queueLength);
    const id = idIn(operation);
    const feed = this.feeds.get(topic)?.feed ?? new Feed(topic, connection, this.waiting);
    if (!feed.requests.has(id) && this.count() >= limits.topicsPerClient) {
      throw new Refusal(`A client may have ${limits.topicsPerClient} subscriptions. End one.`);
    }

    this.feeds.set(topic, { name, feed });
    feed.requests.set(id, { throttleMs, queueLength, isRaw: operation.compression === 'cbor-raw' });
    feed.retune();
    directory.outlet(name).add(feed);
    if (!actual) this.peer.warn(operation, `This node does not publish ${name} at the moment.`);
  }

  unsubscribe(operation: Operation): void {
    const topic = nameIn(operation, 'topic');
    const feed = this.feeds.get(topic)?.feed;
    if (!feed) {
      this.peer.warn(operation, `There is no subscription to ${topic}.`);
      return;
    }
    const id = idIn(operation);
    feed.requests.delete(id);
    if (id === undefined || feed.requests.size === 0) this.end(topic);
    else feed.retune();
  }

  /** In the order they ran out of room, so that a busy topic cannot starve a quiet one. */
  resume(): void {
    for (const feed of [...this.waiting]) {
      if (!this.peer.connection.hasRoom) return;
      this.waiting.delete(feed);
      feed.flush();
    }
  }

  close(): void {
    for (const topic of this.feeds.keys()) this.end(topic);
  }

  private count(): number {
    return [...this.feeds.values()].reduce((sum, { feed }) => sum + feed.requests.size, 0);
  }

  private end(topic: string): void {
    const entry = this.feeds.get(topic);
    if (!entry) return;
    this.feeds.delete(topic);
    entry.feed.close();
    this.peer.directory.outlet(entry.name).remove(entry.feed);
    this.peer.directory.tidy(entry.name);
  }
}
