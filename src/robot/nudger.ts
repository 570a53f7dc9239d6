import { clamp } from './geometry';

/** Shorter than a pass of the board's loop would do nothing, and longer is no nudge. */
const LENGTH = { shortest: 0.012, longest: 1 };

/**
 * Sizes the pulses that close a small error. A slow command cannot: the firmware withholds power
 * under 9 %, so that a UGV Rover creeps in jerks of 3°. A pulse that is cut short moves it less.
 */
export class Nudger {
  private last: { error: number; seconds: number } | undefined;

  /** `secondsPerUnit` is a first guess, which each pulse corrects. */
  constructor(private secondsPerUnit: number) {}

  /** The next pulse's length, given the signed error once the last has come to rest. */
  next(error: number): number {
    const { last } = this;
    if (last) {
      const share = 1 - error / last.error;
      // The speed control differs from one pulse to the next, so no one of them is trusted far.
      const change = clamp(1 / Math.max(share + 0.3, 0), 0.5, 1.5);
      this.secondsPerUnit = (change * last.seconds) / Math.abs(last.error);
    }
    const seconds = clamp(this.secondsPerUnit * Math.abs(error), LENGTH.shortest, LENGTH.longest);
    this.last = { error, seconds };
    return seconds;
  }
}
