import { interpolate, norm, subtract, type Vector3 } from './geometry';
import { LARGEST_BIAS } from './imu-monitor';

/** Of one axis of one sample in rad/s, as in owners' captures. */
const CHIP_NOISE = 0.0044;
/** A hand or a nudge shakes the robot by more; the chip's own noise is a third of it. */
const LARGEST_SPREAD = 0.03;

/** The mean and the scatter of a run of gyro samples. */
export class RateAverage {
  mean: Vector3 = { x: 0, y: 0, z: 0 };
  count = 0;
  seconds = 0;
  private squares = 0;

  add(rate: Vector3, seconds: number): void {
    this.merge(rate, 1, seconds);
  }

  join({ mean, count, seconds, squares }: RateAverage): void {
    this.merge(mean, count, seconds);
    this.squares += squares;
  }

  /** Of one axis of the mean. */
  get variance(): number {
    return Math.max(CHIP_NOISE ** 2, this.squares / this.count / 3) / this.count;
  }

  /** True if these are the samples of a gyro that stood still. */
  get looksStill(): boolean {
    const spread = Math.sqrt(this.squares / this.count);
    return this.count >= 3 && spread < LARGEST_SPREAD && norm(this.mean) < LARGEST_BIAS;
  }

  private merge(mean: Vector3, count: number, seconds: number): void {
    const share = count / (this.count + count);
    this.squares += norm(subtract(mean, this.mean)) ** 2 * this.count * share;
    this.mean = interpolate(this.mean, mean, share);
    this.count += count;
    this.seconds += seconds;
  }
}
