import { clamp, wrapAngle } from './geometry';
import { Lag } from './lag';

/** The filter has caught up with a turn once it has shown this angle, in radians, whatever its rate. */
const CAUGHT_UP = 0.35;
/** And its tail has died down this long after the wheels have stopped. */
const TAIL_SECONDS = 2;
/** A slower turn, in rad/s, is noise or is rounded away. */
const LEAST_RATE = 0.12;
/** A turn is steady while its rate is within this share of its recent mean. */
const STEADY = 0.3;
/** The end of a steady turn is noticed this late, so its last samples are held back. */
const NOTICED_AFTER = 0.3;
/** The angles, in radians, that the multiplier counts for and that the ratio is a mean over. */
const MEMORY = { first: 0.1, most: 3 };

interface Stretch {
  gyro: number;
  wheels: number;
  seconds: number;
}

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
  /** The present turn by the wheels, and by the gyro. */
  private turn = 0;
  private seen = 0;
  private readonly pending: Stretch[] = [];
  private readonly sums = { gyro: MEMORY.first, wheels: MEMORY.first };

  /** The gyro still tells of a turn that is over. */
  get trailing(): boolean {
    return this.stillFor < TAIL_SECONDS;
  }

  restart(): void {
    this.yaw = this.wheelHeading = undefined;
    this.turn = this.seen = 0;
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
    if (seconds <= 0) return 0;
    this.wheelRate.follow(step / seconds, seconds);
    this.recentRate.follow(step / seconds, seconds);
    const [rate, recent] = [this.wheelRate.value, this.recentRate.value];
    const straight = Math.abs(recent) < LEAST_RATE && Math.abs(rate) < LEAST_RATE;
    this.stillFor = standing ? this.stillFor + seconds : 0;
    if (!this.trailing) return this.noted(gyroTurn, seconds);

    if (straight || this.turn * recent < 0) this.turn = this.seen = 0;
    this.turn += step;
    this.seen += gyroTurn;
    const before = this.ratio;
    const steady = Math.abs(rate - recent) < STEADY * Math.abs(recent);
    if (steady && (Math.abs(this.seen) > CAUGHT_UP || Math.abs(this.turn) > 3 * CAUGHT_UP)) {
      const side = Math.sign(rate);
      this.learn({ gyro: side * gyroTurn, wheels: side * step, seconds });
    } else {
      this.pending.length = 0;
    }
    // A better ratio also mends the part of this turn that is behind.
    const behind = clamp(this.turn, -MEMORY.most, MEMORY.most);
    return this.noted(this.ratio * step, seconds) + (this.ratio - before) * behind;
  }

  private learn(latest: Stretch): void {
    const { pending, sums } = this;
    pending.push(latest);
    const held = pending.reduce((sum, { seconds }) => sum + seconds, 0);
    const oldest = held > NOTICED_AFTER ? pending.shift() : undefined;
    if (!oldest) return;
    const fading = Math.exp(-Math.abs(oldest.wheels) / MEMORY.most);
    sums.gyro = fading * sums.gyro + oldest.gyro;
    sums.wheels = fading * sums.wheels + oldest.wheels;
  }

  private get ratio(): number {
    return this.sums.gyro / this.sums.wheels;
  }

  private noted(turn: number, seconds: number): number {
    if (seconds > 0) this.rate.follow(turn / seconds, seconds);
    return turn;
  }
}
