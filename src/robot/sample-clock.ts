/** The chip samples every 73 ms, so a frame can repeat a sample for this long. */
const LONGEST_REPEAT = 0.08;
/** Beyond this, frames were lost or the rate has changed, and the clock is set afresh. */
const LARGEST_JITTER = 0.06;
const LONGEST_DELAY = 0.15;
/** The samples that the clock is fitted over: at most, and after it has been set afresh. */
const MEMORY = { most: 600, afresh: 40 };
/** A chip that has given this many samples without a repeat is faster than its frames. */
const FAST_AFTER = 20;

/**
 * Recovers when a chip took its samples. They are evenly spaced, but reach us in frames of another
 * rate, so that one is seen for 50 ms and the next for 100. Weighing them by that costs degrees.
 */
export class SampleClock {
  /** Of the latest sample. */
  sampledAt = 0;
  private arrivedAt = 0;
  private repeatedFor = 0;
  private offBeat = false;
  private period = 0;
  private count = 0;
  private unrepeated = 0;

  /** Each frame has a sample of its own instant, so a missing frame is missing time. */
  get instantaneous(): boolean {
    return this.unrepeated >= FAST_AFTER;
  }

  restart(time: number): void {
    this.sampledAt = this.arrivedAt = time;
  }

  /** The seconds that a sample stands for: none, if it is the last one again. */
  advance(time: number, repeated: boolean): number {
    const gap = time - this.arrivedAt;
    this.unrepeated = repeated ? 0 : this.unrepeated + 1;
    // A repeat that was only read late must not count as one more sample.
    if (repeated && (gap < LONGEST_REPEAT || this.repeatedFor === 0)) {
      this.repeatedFor = gap;
      return 0;
    }
    this.repeatedFor = 0;
    this.arrivedAt = time;
    const elapsed = time - this.sampledAt;
    const jitter = elapsed - this.period;
    let seconds = Math.max(0, elapsed);
    const wasOffBeat = this.offBeat;
    this.offBeat = Math.abs(jitter) > LARGEST_JITTER;
    const fitted = !this.instantaneous && this.count >= MEMORY.afresh;
    if (fitted && this.offBeat && !wasOffBeat && jitter < LONGEST_DELAY) {
      // One sample off the beat may only have been read late. If time was lost, the next shows it too.
      seconds = this.period;
    } else if (this.instantaneous || this.period === 0 || this.offBeat) {
      this.count = Math.min(this.count + 1, MEMORY.afresh);
      this.period += (Math.min(gap, 2 * LONGEST_REPEAT) - this.period) / this.count;
    } else {
      // The best straight line through the arrivals, a step at a time.
      this.count = Math.min(this.count + 1, MEMORY.most);
      const weight = 2 / ((this.count + 1) * (this.count + 2));
      seconds = this.period + weight * (2 * this.count + 1) * jitter;
      this.period += 3 * weight * jitter;
    }
    this.sampledAt += seconds;
    return seconds;
  }
}
