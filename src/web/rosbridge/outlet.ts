import type { Publisher, Qos } from '../../graph/graph';
import type { MessageType } from '../../graph/messages';
import { Sample } from './sample';

export interface Reader {
  /** Asked first, so that a message that nobody takes is never encoded. */
  wants(outlet: Outlet): boolean;
  take(sample: Sample, outlet: Outlet): void;
}

/** A topic that goes out to clients. They may subscribe before the node has advertised it. */
export class Outlet {
  type: MessageType | undefined;
  /** Pictures are never queued, and never crowd out other topics. */
  isPicture = false;
  /** How many messages a newcomer may be owed. */
  latchedCount = 0;
  onDemand: ((isWanted: boolean) => void) | undefined;
  private readonly readers = new Set<Reader>();
  private readonly histories: Sample[][] = [];

  get isWanted(): boolean {
    return this.readers.size > 0;
  }

  advertise(type: MessageType, { latched, depth = 1 }: Qos = {}): Publisher<unknown> {
    const history: Sample[] = [];
    this.type = type;
    this.isPicture = type === 'sensor_msgs/msg/CompressedImage';
    if (latched) {
      this.histories.push(history);
      this.latchedCount += depth;
    }
    return {
      hasSubscribers: () => this.isWanted,
      publish: (message) => {
        const sample = new Sample(type, latched ? structuredClone(message) : message);
        if (latched && history.push(sample) > depth) history.shift();
        for (const reader of this.readers) {
          if (reader.wants(this)) reader.take(sample, this);
        }
      },
    };
  }

  /** Also for a reader that is there already: each new subscription is owed the latched messages. */
  add(reader: Reader): void {
    this.readers.add(reader);
    for (const sample of this.histories.flat()) reader.take(sample, this);
    this.onDemand?.(true);
  }

  remove(reader: Reader): void {
    this.readers.delete(reader);
    this.onDemand?.(this.isWanted);
  }
}
