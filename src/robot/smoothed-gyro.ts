import { clamp, wrapAngle } from './geometry';
import { Lag } from './lag';

/** The filter has caught up with a turn by this angle, in radians, whatever its rate. */
const CAUGHT_UP = 0.5;
/** And its tail has died down this long after the wheels have stopped. */
const TAIL_SECONDS = 2;
/** A slower turn, in rad/s, is noise or is rounded away. */
const LEAST_RATE = 0.12;
/** A turn is steady while its rate is within this share of its recent mean. */
const STEADY = 0.3;
/** The angles, in radians, that the multiplier counts for and that the ratio is a mean over. */
const MEMORY = { first: 0.2, most: 3 };

/**
 * The heading on a firmware whose gyro passes through a filter. That filter grows deaf at rest, so
 * it misses the start of each turn, and is right only in a steady one.
 */
export class SmoothedGyro {
  /** Of the heading, in rad/s. */
  readonly rate = new Lag(0.08);
  private yaw: number | undefined;
  private wheelHeading: number | undefined;
  private readonly wheelRate = new Lag(0.15);
  private readonly recentRate = new Lag(0.15, 0.3);
  private stillFor = Infinity;
  /** What the wheels have turned in the present turn. */
  private turn = 0;
  private sums = { gyro: MEMORY.first, wheels: MEMORY.first };

  /** The gyro still tells of a turn that is over. */
  get trailing(): boolean {
    return this.stillFor < TAIL_SECONDS;
  }

  restart(): void {
    this.yaw = this.wheelHeading = undefined;
    this.turn = 0;
  }

  /** The turn since the last sample, by the firmware's own yaw, which is not filtered. */
  byYaw(yaw: number, seconds: number): number {
    const turn = wrapAngle(yaw - (this.yaw ?? yaw));
    this.yaw = yaw;
    return this.noted(turn, seconds);
  }

  /** The turn since the last sample, by the wheels, with their skid as the gyro has measured it. */
  byWheels(heading: number, gyroTurn: number, seconds: number, standing: boolean): number {
    const step = heading - (this.wheelHeading ?? heading);
    this.wheelHeading = heading;
    this.stillFor = standing ? this.stillFor + seconds : 0;
    if (!this.trailing || seconds <= 0) return this.noted(gyroTurn, seconds);

    this.wheelRate.follow(step / seconds, seconds);
    this.recentRate.follow(step / seconds, seconds);
    const [rate, recent] = [this.wheelRate.value, this.recentRate.value];
    if (Math.abs(recent) < LEAST_RATE && Math.abs(rate) < LEAST_RATE) this.turn = 0;
    this.turn = (this.turn * recent < 0 ? 0 : this.turn) + step;
    const before = this.ratio;
    const steady = Math.abs(rate - recent) < STEADY * Math.abs(recent);
    if (steady && Math.abs(this.turn) > CAUGHT_UP) {
      const fading = Math.exp((-Math.abs(rate) * seconds) / MEMORY.most);
      this.sums = {
        gyro: fading * this.sums.gyro + gyroTurn * Math.sign(rate),
        wheels: fading * this.sums.wheels + step * Math.sign(rate),
      };
    }
    // A better ratio also mends the part of this turn that is behind.
    const behind = clamp(this.turn, -MEMORY.most, MEMORY.most);
    return this.noted(this.ratio * step, seconds) + (this.ratio - before) * behind;
  }

  private get ratio(): number {
    return this.sums.gyro / this.sums.wheels;
  }

  private noted(turn: number, seconds: number): number {
    if (seconds > 0) this.rate.follow(turn / seconds, seconds);
    return turn;
  }
}
