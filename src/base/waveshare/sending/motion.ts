import {
  dutyForSpeed,
  toVelocity,
  toWheels,
  withinWheelSpeed,
  type Velocity,
  type Wheels,
} from '../../../robot/drive';
import type { RobotModel } from '../../../robot/models';

/** Only moves the speed control's goal: the motors keep power until its integrator has run down. */
export const BRAKE = '{"T":1,"L":0,"R":0}\n{"T":13,"X":0,"Z":0}\n';
/** Suspends the speed control too, until the next T:1, T:13 or heartbeat expiry. */
export const POWER_OFF = '{"T":11,"L":0,"R":0}\n';
/** Its expiry would switch the speed control back on. Whoever drives next must set it again. */
export const HEARTBEAT_OFF = '{"T":136,"cmd":-1}\n';

/** The firmware drops a faster command and keeps the old speed. The margin is for its floats. */
export const FASTEST_ACCEPTED = 1.999;
/** In open loop the PWM is 512 times the value, and above 255 its effect is unknown. */
const FULL_POWER = 255 / 512;

export type Control =
  /** The firmware holds the speed. */
  | 'closed_loop'
  /** The general firmware on models 1 and 2 takes T:1 and T:13 as power. */
  | 'open_loop'
  /** A firmware that would hold the speed, on wheels without encoders: it would wind up to full power. */
  | 'raw_pwm';

export interface Drivetrain {
  model: RobotModel;
  control: Control;
  /** The track that turns a velocity into wheel speeds. It allows for skid where that is wanted. */
  driveTrack: number;
  reversed: boolean;
}

export function attainable(velocity: Velocity, { model, driveTrack }: Drivetrain): Velocity {
  return withinWheelSpeed(velocity, driveTrack, Math.min(model.topSpeed, FASTEST_ACCEPTED));
}

/** The lines for an attainable velocity. */
export function motionLines(velocity: Velocity, drivetrain: Drivetrain): string {
  const { model, control, driveTrack } = drivetrain;
  const sign = drivetrain.reversed ? -1 : 1;
  const linear = sign * velocity.linear;
  const angular = sign * velocity.angular;
  const { left, right } = toWheels({ linear, angular }, driveTrack);
  if (control === 'closed_loop') {
    return pair(left, right, linear, angular * (driveTrack / model.track));
  }

  const power = (speed: number, full: number): number =>
    full * dutyForSpeed(speed, model.topSpeed, model.deadBand);
  if (control === 'raw_pwm') {
    return `{"T":11,"L":${Math.round(power(left, 255))},"R":${Math.round(power(right, 255))}}\n`;
  }
  const wheels = { left: power(left, FULL_POWER), right: power(right, FULL_POWER) };
  const twist = toVelocity(wheels, model.track);
  return pair(wheels.left, wheels.right, rounded(twist.linear), rounded(twist.angular));
}

/** T:1 alone, for a board that holds the speed. */
export function goalLine({ left, right }: Wheels, { reversed }: Drivetrain): string {
  const sign = reversed ? -1 : 1;
  return speedLine(sign * left, sign * right);
}

function speedLine(left: number, right: number): string {
  return `{"T":1,"L":${rounded(left)},"R":${rounded(right)}}\n`;
}

/** T:13 does not feed the heartbeat of the ros firmware, so the same speeds go ahead as T:1. */
function pair(left: number, right: number, x: number, z: number): string {
  return `${speedLine(left, right)}{"T":13,"X":${x},"Z":${z}}\n`;
}

function rounded(value: number): number {
  return Math.round(value * 1e6) / 1e6;
}
