import type { Connection, Frame } from './connection';
import type { Outlet, Reader } from './outlet';
import type { Sample } from './sample';

export interface FeedOptions {
  throttleMs: number;
  queueLength: number;
  /** `cbor-raw`. A client that asks for png or cbor reads plain JSON as well. */
  isRaw: boolean;
}

const LONGEST_TIMEOUT_MS = 2 ** 31 - 1;

/** One client's subscription to one topic. What cannot leave yet waits, and the oldest is lost. */
export class Feed implements Reader {
  /** By subscription id. rosbridge serves them as one, as the most demanding asks. */
  readonly requests = new Map<unknown, FeedOptions>();
  private readonly queue: Frame[] = [];
  private isRaw = false;
  private throttleMs = 0;
  private queueLength = 0;
  private sentAt = -Infinity;
  private timer: NodeJS.Timeout | undefined;

  /** `topic` is spelt as the client spelt it, since roslib finds its listeners by that. */
  constructor(
    private readonly topic: string,
    private readonly connection: Connection,
    private readonly waiting: Set<Feed>,
  ) {}

  retune(): void {
    const requests = [...this.requests.values()];
    this.throttleMs = Math.min(...requests.map(({ throttleMs }) => throttleMs));
    this.queueLength = Math.max(...requests.map(({ queueLength }) => queueLength));
    this.isRaw = requests.some(({ isRaw }) => isRaw);
    this.cancelTimer();
    this.flush();
  }

  wants({ isPicture, latchedCount }: Outlet): boolean {
    const isDue = this.waitMs() <= 0;
    if (isPicture) return isDue && this.connection.hasRoomForPicture;
    // A latched topic is a state, and its last change must not be throttled away.
    return isDue || this.queueLength > 0 || latchedCount > 0;
  }

  take(sample: Sample, { isPicture, latchedCount }: Outlet): void {
    const frame = this.isRaw ? sample.asRawCbor(this.topic) : sample.asJson(this.topic);
    if (isPicture) {
      this.sentAt = performance.now();
      this.connection.sendPicture(frame);
      return;
    }
    if (this.queue.push(frame) > Math.max(1, this.queueLength, latchedCount)) this.queue.shift();
    this.flush();
  }

  flush(): void {
    while (this.timer === undefined) {
      const frame = this.queue[0];
      if (frame === undefined) return;
      if (!this.connection.hasRoom) return void this.waiting.add(this);
      if (this.waitMs() > 0) {
        this.flushLater();
        return;
      }
      this.queue.shift();
      this.sentAt = performance.now();
      this.connection.send(frame);
    }
  }

  close(): void {
    this.cancelTimer();
    this.waiting.delete(this);
  }

  private waitMs(): number {
    return this.sentAt + this.throttleMs - performance.now();
  }

  private flushLater(): void {
    const flush = (): void => {
      this.timer = undefined;
      this.flush();
    };
    this.timer = setTimeout(flush, Math.min(this.waitMs(), LONGEST_TIMEOUT_MS));
  }

  private cancelTimer(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
  }
}
