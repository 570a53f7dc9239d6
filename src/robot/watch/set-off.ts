import { isMoving, type Velocity } from '../drive';

const BASELINE_SECONDS = 1;
/** The body must have come to rest before its reading counts as the baseline. */
const SETTLING_SECONDS = 0.7;
const LEAST_BASELINE_SECONDS = 0.3;
/** Most of the speed is gained within this. Over longer, a small tilt would outweigh it. */
const WINDOW_SECONDS = 0.5;
/** In m/s: over four times what the accelerometer's noise adds up to in the window. */
const CLEAR_GAIN = 0.04;

/**
 * Feels which way the robot sets off. Where motors and encoders are reversed together, as under a
 * wrong model, nothing else can tell on a straight line.
 */
export class SetOff {
  private confirmed = false;
  private baseline = 0;
  private rested = SETTLING_SECONDS;
  private start: { direction: number; seconds: number; gained: number } | undefined;

  /** `forward` is the accelerometer's reading along the body. Answers true for a backward start. */
  update(command: Velocity, forward: number, seconds: number): boolean {
    if (this.confirmed) return false;
    if (!isMoving(command)) {
      this.start = undefined;
      this.rested += seconds;
      const span = Math.min(BASELINE_SECONDS, this.rested - SETTLING_SECONDS);
      if (span > 0) this.baseline += (forward - this.baseline) * Math.min(1, seconds / span);
      return false;
    }
    const direction = Math.sign(command.linear);
    if (this.rested >= SETTLING_SECONDS + LEAST_BASELINE_SECONDS) {
      this.start = { direction, seconds: 0, gained: 0 };
    }
    this.rested = 0;
    const { start } = this;
    if (start?.direction !== direction) {
      this.start = undefined;
      return false;
    }
    start.seconds += seconds;
    start.gained += direction * (forward - this.baseline) * seconds;
    if (start.seconds < WINDOW_SECONDS) return false;
    this.start = undefined;
    this.confirmed = start.gained > 2 * CLEAR_GAIN;
    return start.gained < -CLEAR_GAIN;
  }
}
