import type { Base, Feedback, Robot } from '../../base/base';
import { BoardError, LinkError } from '../board/errors';
import { sleep, type Clock } from '../../robot/clock';
import { AT_REST, isMoving, toWheels, type Velocity } from '../../robot/drive';
import { DEGREE, invert, rotate, type Euler, type Vector3 } from '../../robot/geometry';
import { ImuEstimator } from '../../robot/imu-estimator';
import { angleBetween } from '../../robot/imu-mounting';
import { WheelTracker, type WheelSource } from '../../robot/wheel-tracker';

const BIAS_SECONDS = 2;
const SETTLING_SECONDS = 1.2;
/** A robot that has not got this far in this long is stuck or lifted. */
const PROGRESS = { radians: 0.3, metres: 0.05, seconds: 2.5 };
const FASTEST_WHEEL = 4;
/** One hard bump can look implausible. */
const FAULT_AFTER_SAMPLES = 3;
/** The turn rate for each radian off a straight run, and the most that is asked. */
const STEERING = { gain: 2, most: 0.6 };
const LIFT = { least: 15 * DEGREE, steady: 3 * DEGREE, held: 0.8, patience: 60 };

export interface TrialOptions {
  clock: Clock;
  signal: AbortSignal;
  imuMounting: Euler;
  /** Of each wheel, in m/s. */
  wheelSpeed: number;
}

export interface Spin {
  /** By the gyro, in radians, anticlockwise. */
  angle: number;
  /** How much further the right wheels rolled than the left ones, in metres. */
  wheelLead: number;
}

/**
 * The robot's moves for a calibration, each from rest to rest so that no delay between the wheels
 * and the gyro matters. What it answers is as the board reports it, with no scale applied.
 */
export class Trial {
  /** The firmware's gyro is too smooth to be summed. */
  gyroSmoothed = false;
  private readonly wheels = new WheelTracker();
  private readonly imu: ImuEstimator;
  private applied: Velocity = AT_REST;
  private activeAt = -Infinity;
  private faultySamples = 0;
  private lost = false;

  constructor(
    private readonly base: Base,
    readonly robot: Robot,
    private readonly options: TrialOptions,
  ) {
    this.imu = new ImuEstimator(options.imuMounting);
    base.on('feedback', (feedback) => this.take(feedback));
    base.on('disconnected', () => (this.lost = true));
  }

  get heading(): number {
    return this.imu.heading;
  }

  get wheelSource(): WheelSource {
    return this.wheels.source;
  }

  async learnBias(): Promise<void> {
    await this.rest(BIAS_SECONDS);
    if (this.imu.stretch === 0) {
      throw new BoardError('This firmware sends no gyro data, so there is nothing to measure by.');
    }
    if (!this.imu.bias.known) {
      throw new BoardError('The gyro says that the robot is turning. Let it stand, and try again.');
    }
  }

  /** `angle` is anticlockwise. The robot stops a little past it. */
  async spin(angle: number): Promise<Spin> {
    const { travel } = this.wheels;
    const start = this.heading;
    const direction = Math.sign(angle);
    const angular = (direction * 2 * this.options.wheelSpeed) / this.robot.driveTrack;
    const turned = (): number => {
      const done = direction * (this.heading - start);
      if (done < -PROGRESS.radians) throw new BoardError(WRONG_WAY);
      return done;
    };
    await this.move(() => ({ linear: 0, angular }), turned, {
      goal: Math.abs(angle),
      least: PROGRESS.radians,
      stuck: NO_TURN,
    });
    const { left, right } = this.wheels.travel;
    return { angle: this.heading - start, wheelLead: right - travel.right - (left - travel.left) };
  }

  /** Drives straight ahead, and answers how far the wheels say that it went. */
  async run(metres: number): Promise<number> {
    const rolled = (): number => (this.wheels.travel.left + this.wheels.travel.right) / 2;
    const start = { distance: rolled(), heading: this.heading };
    const covered = (): number => rolled() - start.distance;
    const steer = (): Velocity => {
      const angular = STEERING.gain * (start.heading - this.heading);
      if (Math.abs(angular) > STEERING.most) throw new BoardError(VEERS);
      return { linear: this.options.wheelSpeed, angular };
    };
    await this.move(steer, covered, { goal: metres, least: PROGRESS.metres, stuck: NO_RUN });
    return covered();
  }

  /** Where the chip sees "up" now, and again once the robot has been tilted and is held still. */
  async watchTilt(): Promise<[level: Vector3, tilted: Vector3]> {
    const { clock } = this.options;
    const level = this.up();
    let held = { up: level, since: clock.now() };
    for (const end = clock.now() + LIFT.patience; clock.now() < end;) {
      await this.wait();
      const up = this.up();
      if (angleBetween(up, held.up) > LIFT.steady) held = { up, since: clock.now() };
      const steady = clock.now() - held.since > LIFT.held;
      if (steady && angleBetween(up, level) > LIFT.least) return [level, up];
    }
    throw new BoardError('No tilt was seen. Lift the nose higher, and hold it still for a second.');
  }

  async rest(seconds: number): Promise<void> {
    const { clock } = this.options;
    for (const end = clock.now() + seconds; clock.now() < end;) await this.wait();
  }

  /** In the chip's axes. The gyro follows it where an arm's fields have displaced the accelerometer. */
  private up(): Vector3 {
    return rotate(invert(this.imu.chipOrientation), { x: 0, y: 0, z: 1 });
  }

  private async move(
    velocity: () => Velocity,
    done: () => number,
    { goal, least, stuck }: { goal: number; least: number; stuck: string },
  ): Promise<void> {
    const { clock } = this.options;
    let mark = { done: 0, time: clock.now() };
    try {
      this.check();
      while (done() < goal) {
        if (done() > mark.done + least) mark = { done: done(), time: clock.now() };
        if (clock.now() - mark.time > PROGRESS.seconds) throw new BoardError(stuck);
        this.applied = this.base.drive(velocity());
        await this.wait();
      }
    } finally {
      this.base.stop();
      this.applied = AT_REST;
    }
    await this.rest(SETTLING_SECONDS);
  }

  private async wait(): Promise<void> {
    await sleep(this.options.clock, this.base.repeatInterval);
    this.check();
  }

  private check(): void {
    this.options.signal.throwIfAborted();
    if (this.lost) throw new LinkError('The board was lost. Run `ugv doctor`, then try again.');
    if (this.faultySamples >= FAULT_AFTER_SAMPLES) {
      throw new BoardError(`The IMU is ${this.imu.fault}. Switch the robot off and on again.`);
    }
  }

  private take(feedback: Feedback): void {
    const { angularVelocity, time = this.options.clock.now() } = feedback;
    const { model, driveTrack } = this.robot;
    if (!feedback.imuOnly) {
      const measured = { totals: feedback.wheelTravel, speeds: feedback.wheelSpeeds };
      const commanded = toWheels(this.applied, driveTrack);
      this.wheels.update(model.hasEncoders ? measured : {}, commanded, time, FASTEST_WHEEL);
    }
    const { left, right } = this.wheels.step;
    if (isMoving(this.applied) || left !== 0 || right !== 0) this.activeAt = time;
    if (!angularVelocity) return;
    const motion = { standing: time - this.activeAt > 0.3, wheelsTurning: false };
    this.imu.update({ ...feedback, angularVelocity }, time, motion);
    this.faultySamples = this.imu.fault ? this.faultySamples + 1 : 0;
    this.gyroSmoothed = !!feedback.imuSmoothed && feedback.attitude?.yaw === undefined;
  }
}

const NO_TURN =
  'The gyro shows no turn. Put the robot on the floor with its battery switched on, or raise ' +
  '--speed. If it did turn, its IMU is frozen: switch it off and on again.';
const NO_RUN = 'The wheels do not roll forward. Check the battery switch, or raise --speed.';
const WRONG_WAY =
  'The robot turns the wrong way. Check the model, wheels.reversed and imu.mounting parameters.';
const VEERS = 'The robot cannot keep straight. Check for a blocked wheel, and the motor plugs.';
