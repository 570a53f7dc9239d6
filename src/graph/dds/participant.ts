import { GraphError } from '../graph';
import { throwLater } from '../transport';
import { loadAddon, type EndpointOptions, type Handle, type Reach, type Sample } from './addon';

const DISCOVERY = 0;

export interface Endpoint {
  guid: Buffer;
  isMatched(): boolean;
  matchedGuids(): Buffer[];
}

export interface Writer extends Endpoint {
  write(bytes: Buffer, related?: Buffer): Buffer | undefined;
}

export interface Reader extends Endpoint {
  close(): void;
}

/** A DDS participant that moves bytes. It is harmless to use after `close`. */
export class Participant {
  readonly guid: Buffer;
  /** Other participants' writers, by GUID. */
  readonly remoteWriters = new Map<string, { topic: string; type: string }>();
  onDiscovery: () => void = () => undefined;
  private readonly addon = loadAddon();
  private readonly handle: Handle;
  private readonly drains = new Map<number, () => void>();
  private closed = false;

  constructor(domain: number, reach: Reach) {
    try {
      this.handle = this.addon.open(domain, reach, (readers) => this.wake(readers));
    } catch (error) {
      throw new GraphError(
        `Fast DDS cannot start (${(error as Error).message}). Check that a network interface is up.`,
      );
    }
    this.guid = this.addon.guid(this.handle);
    this.drains.set(DISCOVERY, () => this.readDiscoveries());
  }

  createWriter(options: EndpointOptions): Writer {
    const { addon, handle } = this;
    const id = addon.createWriter(handle, options);
    return {
      ...this.endpoint(id),
      write: (bytes, related) =>
        this.closed ? undefined : addon.write(handle, id, bytes, related),
    };
  }

  createReader(
    options: EndpointOptions,
    onSample: (sample: Sample) => void,
    withIdentity = false,
  ): Reader {
    const { addon, handle, drains } = this;
    const id = addon.createReader(handle, options);
    drains.set(id, () => {
      // No more than it holds, so that a flood cannot keep the event loop here. What arrives
      // meanwhile wakes us again.
      for (let taken = 0; taken < options.depth && drains.has(id); taken++) {
        const sample = addon.take(handle, id, withIdentity);
        if (!sample) return;
        onSample(sample);
      }
    });
    const close = (): void => {
      if (drains.delete(id)) addon.deleteReader(handle, id);
    };
    return { ...this.endpoint(id), close };
  }

  close(): void {
    if (this.closed) return;
    this.closed = true;
    this.drains.clear();
    this.addon.close(this.handle);
  }

  private endpoint(id: number): Endpoint {
    const { addon, handle } = this;
    return {
      guid: addon.guid(handle, id),
      isMatched: () => !this.closed && addon.matchedCount(handle, id) > 0,
      matchedGuids: () => (this.closed ? [] : addon.matchedGuids(handle, id)),
    };
  }

  private wake(readers: number[]): void {
    for (const id of readers) {
      try {
        this.drains.get(id)?.();
      } catch (error) {
        throwLater(error);
      }
    }
  }

  private readDiscoveries(): void {
    for (const { guid, topic, type } of this.addon.takeDiscoveries(this.handle)) {
      if (topic && type) this.remoteWriters.set(guid.toString('hex'), { topic, type });
      else this.remoteWriters.delete(guid.toString('hex'));
    }
    this.onDiscovery();
  }
}
