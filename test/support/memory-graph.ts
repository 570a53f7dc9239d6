import type { Graph } from '../../src/graph/graph';

/** Publishers reuse their messages. structuredClone would take a quarter of a simulated test's time. */
function copyOf(value: any) {
  if (typeof value !== 'object' || value === null) return value;
  if (ArrayBuffer.isView(value)) return new (value as any).constructor(value);
  if (Array.isArray(value)) return value.map(copyOf);
  const copy = {};
  for (const key in value) copy[key] = copyOf(value[key]);
  return copy;
}

/** A graph with no network, for tests in simulated time. It keeps all that is published. */
export class MemoryGraph implements Graph {
  identity = { name: 'ugv_base', namespace: '/', remaps: [], logLevel: 'info' as const };
  logs: { level: string; text: string }[] = [];
  /** False for long runs that look at nothing but the robot. */
  listening = true;
  advertised = new Map<string, { type: string; qos: any }>();
  subscriptions = new Map<string, { type: string; handler: (message: any) => void }>();
  services = new Map<
    string,
    { type: string; handler: (request: any, leftOver?: boolean) => any }
  >();
  private published = new Map<string, any[]>();
  private watchers = new Map<string, (types: string[]) => void>();

  advertise(topic, type, qos?) {
    this.advertised.set(topic, { type, qos });
    return {
      publish: (message) => void this.all(topic).push(copyOf(message)),
      hasSubscribers: () => this.listening,
    };
  }

  subscribe(topic, type, handler) {
    if (this.subscriptions.has(topic)) throw new Error(`${topic} is subscribed to twice`);
    this.subscriptions.set(topic, { type, handler });
    return { close: () => void this.subscriptions.delete(topic) };
  }

  watchPublishers(topic, onChange) {
    this.watchers.set(topic, onChange);
    return { close: () => void this.watchers.delete(topic) };
  }

  serve(name, type, handler) {
    this.services.set(name, { type, handler });
  }

  log(level, text) {
    this.logs.push({ level, text });
  }

  async close() {}

  all(topic: string): any[] {
    if (!this.published.has(topic)) this.published.set(topic, []);
    return this.published.get(topic)!;
  }

  last(topic: string) {
    return this.all(topic).at(-1);
  }

  setPublishers(topic: string, types: string[]) {
    this.watchers.get(topic)!(types);
  }

  /** As on a network, a message of another type than the subscription's does not arrive. */
  send(topic: string, type: string, message: unknown) {
    const subscription = this.subscriptions.get(topic);
    if (subscription?.type === type) subscription.handler(message);
  }

  call(name: string, request: unknown = {}, leftOver = false): Promise<any> {
    return Promise.resolve(this.services.get(name)!.handler(request, leftOver));
  }
}
