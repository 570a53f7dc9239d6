import { AttitudeFilter } from './attitude-filter';
import {
  fromEuler,
  GRAVITY,
  interpolate,
  invert,
  multiply,
  rotate,
  scaled,
  subtract,
  type Euler,
  type Quaternion,
  type Vector3,
} from './geometry';
import { GyroBias } from './gyro-bias';
import type { WheelPath } from './heading-drift';
import { ImuMonitor, type ImuFault, type RawImu } from './imu-monitor';
import { SampleClock } from './sample-clock';
import { SmoothedGyro } from './smoothed-gyro';

/** Across a longer gap the gyro cannot say how far the robot turned. */
const LONGEST_GAP = 0.5;
/** In rad/s. */
const CREEP = 0.03;
const NO_RATE: Vector3 = { x: 0, y: 0, z: 0 };
const VERTICAL: Vector3 = { x: 0, y: 0, z: 1 };
const UP: Vector3 = { x: 0, y: 0, z: GRAVITY };

export interface ImuSample extends RawImu {
  angularVelocity: Vector3;
  attitude?: Omit<Euler, 'yaw'> & { yaw?: number };
  /** The firmware filters its gyro, so that the sum of it is not the heading. */
  imuSmoothed?: boolean;
}

export interface Motion {
  /** No command and no wheel movement, though the body may still be settling. */
  standing: boolean;
  wheelsTurning: boolean;
  /** Absent without encoders. */
  path?: WheelPath;
}

/** From raw samples to a bias-free rate, an orientation and a heading. */
export class ImuEstimator {
  readonly bias = new GyroBias();
  /** Of the latest sample. A sample with a fault changes nothing else. */
  fault: ImuFault | undefined;
  /** In the chip's axes, with the bias removed. */
  rate = NO_RATE;
  /** About the vertical, rad/s. */
  turnRate = 0;
  /** What the heading follows. Only a firmware that smooths its gyro needs the last two. */
  source: 'gyro' | 'yaw' | 'wheels' = 'gyro';

  /** Counts the stretches of unbroken samples. Headings compare only within one. */
  stretch = 0;
  /** The time that `heading` is of. */
  usedAt = -Infinity;

  private readonly monitor = new ImuMonitor();
  private readonly filter = new AttitudeFilter();
  private readonly mounting: Quaternion;
  private readonly sampleClock = new SampleClock();
  private readonly smoothed = new SmoothedGyro();
  private turned = 0;
  private bodyRate = NO_RATE;

  /** `mounting` is the chip's rotation in the body. `scale` multiplies what the gyro reads. */
  constructor(
    mounting: Euler,
    readonly scale = 1,
  ) {
    this.mounting = fromEuler(mounting);
  }

  /** The sum of all turns about the vertical, carried on from the latest sample to its latest frame. */
  get heading(): number {
    return this.turned + this.turnRate * (this.usedAt - this.sampleClock.sampledAt);
  }

  get bodyOrientation(): Quaternion {
    return this.filter.orientation;
  }

  get chipOrientation(): Quaternion {
    return multiply(this.filter.orientation, this.mounting);
  }

  get levelled(): boolean {
    return this.filter.levelled;
  }

  isCurrent(time: number): boolean {
    return this.fault === undefined && time - this.usedAt <= LONGEST_GAP;
  }

  /** `onSound` is called for a sample without a fault, ahead of the work on it. */
  update(sample: ImuSample, time: number, motion: Motion, onSound?: () => void): void {
    const { standing, wheelsTurning } = motion;
    const unbroken = this.isCurrent(time);
    this.fault = this.monitor.check(sample, time, wheelsTurning);
    if (this.fault) return;
    onSound?.();
    this.usedAt = time;
    if (!unbroken) {
      this.stretch++;
      this.sampleClock.restart(time);
      this.smoothed.restart();
    }
    const seconds = unbroken ? this.sampleClock.advance(time, this.monitor.repeated) : 0;
    if (unbroken && seconds === 0 && this.monitor.repeated) return;

    const { bias } = this;
    const reading = scaled(sample.angularVelocity, this.scale);
    bias.update(reading, seconds, standing && !this.smoothed.trailing);
    this.rate = subtract(reading, bias.value);
    const bodyRate = bias.resting ? NO_RATE : rotate(this.mounting, this.rate);
    const meanRate = this.sampleClock.instantaneous
      ? interpolate(this.bodyRate, bodyRate, 0.5)
      : bodyRate;
    this.bodyRate = bodyRate;
    this.filter.turn(meanRate, seconds);

    const up = sample.acceleration ?? upFromAttitude(sample.attitude);
    if (up) this.filter.level(rotate(this.mounting, up), seconds);

    // With no gravity to level it the orientation drifts, and the body's own axis is the better guess.
    const vertical = (rate: Vector3): number =>
      (up ? rotate(this.filter.orientation, rate) : rate).z;
    this.turnRate = vertical(bodyRate);
    const turn = vertical(meanRate) * seconds;
    this.turned += turn;
    bias.up = rotate(invert(up ? this.chipOrientation : this.mounting), VERTICAL);
    const better = sample.imuSmoothed ? this.betterTurn(sample, motion, turn, seconds) : undefined;
    if (bias.resting || better !== undefined) bias.drift.rest(seconds);
    else this.mend(bias.drift.advance(seconds));
    if (better === undefined) {
      bias.compare(unbroken ? motion.path : undefined, this.heading, this.turnRate, seconds);
      return;
    }
    // A firmware's yaw creeps at rest as any sum does.
    if (bias.resting && Math.abs(this.smoothed.rate.value) < CREEP) return;
    this.mend(better - turn);
    this.turnRate = this.smoothed.rate.value;
  }

  private betterTurn(
    { attitude }: ImuSample,
    { path, standing }: Motion,
    gyroTurn: number,
    seconds: number,
  ): number | undefined {
    if (attitude?.yaw !== undefined) {
      this.source = 'yaw';
      return this.scale * this.smoothed.byYaw(attitude.yaw, seconds);
    }
    // The yaw is missing now and then, and the next one makes up for it.
    if (this.source === 'yaw') return 0;
    // Wheels that report only their speeds err by more than the filter does.
    const totals = path?.wander === 0 ? path : undefined;
    this.source = totals ? 'wheels' : 'gyro';
    return totals && this.smoothed.byWheels(totals.heading, gyroTurn, seconds, standing);
  }

  private mend(angle: number): void {
    this.turned += angle;
    this.filter.turn(rotate(invert(this.filter.orientation), VERTICAL), angle);
  }
}

/** Where an arm's fields have displaced the accelerometer, the firmware's angles may remain. */
function upFromAttitude(attitude: ImuSample['attitude']): Vector3 | undefined {
  return attitude && rotate(invert(fromEuler({ ...attitude, yaw: 0 })), UP);
}
