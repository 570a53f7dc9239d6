import { CLOCK_PERIOD } from './packets';

/** The lidar's clock may run this much slower than the host's. */
const DRIFT = 0.01;
/** A backlog is read in less time than this. A lag that outlasts it means that the tie is wrong. */
const LASTING_LAG = { lag: 0.25, seconds: 1 };

/**
 * Ties the lidar's clock to the host's. A packet can be read late but never early, so the earliest
 * arrivals are the true ones.
 */
export class LidarClock {
  /** Of the latest packet, in seconds, without the wrap. */
  time = 0;
  private milliseconds: number | undefined;
  private offset = Infinity;
  private lateSince: number | undefined;

  /** Answers the seconds since the packet before. */
  advance(milliseconds: number): number {
    const previous = this.milliseconds ?? milliseconds;
    const seconds = ((milliseconds - previous + CLOCK_PERIOD) % CLOCK_PERIOD) / 1000;
    this.milliseconds = milliseconds;
    this.time += seconds;
    this.offset += DRIFT * seconds;
    return seconds;
  }

  /** For a gap in the packets, in which the lidar may have restarted. */
  untie(): void {
    this.offset = Infinity;
  }

  /** The latest packet had arrived by the host's `now`. */
  tie(now: number): void {
    const lag = now - this.toHost(this.time);
    this.lateSince = lag > LASTING_LAG.lag ? (this.lateSince ?? now) : undefined;
    const lasting = now - (this.lateSince ?? now) > LASTING_LAG.seconds;
    if (lag < 0 || lasting) this.offset = now - this.time;
  }

  toHost(time: number): number {
    return time + this.offset;
  }
}
