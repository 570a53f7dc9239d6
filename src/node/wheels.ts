import type { Feedback, Robot } from '../base/base';
import { ABSENT_BELOW_VOLTS } from '../robot/battery';
import { AT_REST, isMoving, toVelocity, toWheels, type Wheels } from '../robot/drive';
import type { WheelPath } from '../robot/heading-drift';
import type { Motion } from '../robot/imu-estimator';
import { MOTOR_LAG } from '../robot/models';
import { WheelTracker } from '../robot/wheel-tracker';
import type { NodeContext } from './context';
import type { Driving } from './driving';

/** Wheels that have shown nothing for this long stand. */
const STANDING_AFTER = 0.14;
/** What speeds from a single pass of the firmware's loop add up to: metres after a second. */
const SPEEDS_WANDER = 0.005;
/** Downhill or pushed, a wheel can pass its top speed, but not by this much. */
const OVERSPEED = 2;

/** What the wheels are doing, for odometry and the IMU alike. */
export class WheelMotion {
  readonly tracker = new WheelTracker();
  /** The ground covered for each metre of the tracker's. */
  readonly scale: number;
  private commanded: Wheels = { left: 0, right: 0 };
  private rolledAt = -Infinity;
  private activeAt = -Infinity;
  private path: WheelPath | undefined;
  private powered = true;

  constructor(
    private readonly driving: Driving,
    private readonly context: NodeContext,
  ) {
    this.scale = context.parameters.get('wheels.distance_scale');
  }

  update(feedback: Feedback, { model, driveTrack, openLoop }: Robot, time: number): void {
    const { tracker, scale } = this;
    const { wheelTravel, wheelSpeeds, voltage } = feedback;
    // The general firmware sends speeds of 0 for wheels that have no encoders.
    const report = model.hasEncoders ? { totals: wheelTravel, speeds: wheelSpeeds } : {};

    if (voltage !== undefined) this.powered = voltage >= ABSENT_BELOW_VOLTS;
    const obeyed = this.powered && !this.context.base.deaf;
    const driven = this.driving.driven.value;
    // Commands come between frames, and at 1 m/s half a frame's time is 2.5 cm.
    const meanwhile = this.driving.driven.takeMean(this.context.clock.now());
    this.commanded = toWheels(obeyed ? driven : AT_REST, driveTrack);
    // Without a command the power is cut, which does not wait for the speed control.
    tracker.lag = openLoop || !this.driving.active ? MOTOR_LAG : model.responseTime;
    const told = toWheels(obeyed ? meanwhile : AT_REST, driveTrack);
    tracker.update(report, told, time, OVERSPEED * model.topSpeed);

    const { step, source } = tracker;
    const track = model.track * model.trackMultiplier;
    const { linear, angular } = toVelocity(tracker.travel, track);
    this.path =
      source === 'commanded'
        ? undefined
        : {
            distance: linear * scale,
            heading: angular * scale,
            variance: 2 * (tracker.noise / track) ** 2,
            wander: source === 'speeds' ? (SPEEDS_WANDER / track) ** 2 : 0,
          };
    if (step.left !== 0 || step.right !== 0) this.rolledAt = this.activeAt = time;
    if (isMoving(driven) || report.speeds?.left || report.speeds?.right) this.activeAt = time;
  }

  /** Smooth. A commanded speed needs no smoothing, and is not delayed by it. */
  speeds(): Wheels {
    return this.tracker.source === 'commanded' ? this.commanded : this.tracker.speeds();
  }

  motion(time: number): Motion {
    return {
      standing: time - this.activeAt > STANDING_AFTER && !isMoving(this.driving.driven.value),
      wheelsTurning: time - this.rolledAt < 0.15,
      path: this.path,
    };
  }
}
