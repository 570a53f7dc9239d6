import { AT_REST, type Velocity } from './drive';
import type { Pose2D } from './geometry';
import { MOTOR_LAG, type RobotModel } from './models';
import { Obstacles } from './obstacles';
import type { Outline } from './planar';
import { cornerSpeed, StoppingPath } from './stopping-path';

const { abs, exp, min } = Math;

export const OLDEST_SCAN = 0.5;
/** The wait for the next command, and for the firmware's speed control, which runs at 10 Hz. */
const REACTION = 0.2;
/** The firmware's integrator needs this many metres of error to go from full power to none. */
const WINDING_DOWN = 255 / 2000;
/** Odometry is this late, so the robot is further on than it seems. */
const ODOMETRY_LAG = 0.12;
/** Slower than `least` the motors stutter, so the robot is held. It sets off again for `resumed`. */
const CREEPING = { least: 0.03, resumed: 0.12 };
/** In m/s². While an obstacle limits it, the speed rises no faster, or the scan's noise would jerk it. */
const RECOVERY = 0.3;
const STANDING = 1e-3;

export interface GuardSettings {
  model: RobotModel;
  outline: Outline;
  margin: number;
  deceleration: number;
  blindSpeed: number;
}

export interface Verdict {
  /** Of the command, from 0 to 1. */
  share: number;
  reason?: 'obstacle' | 'blind' | 'no_scan';
}

export const CLEAR: Readonly<Verdict> = { share: 1 };

/** Decides how much of a command is safe. */
export class Guard {
  readonly obstacles = new Obstacles();
  /** How the wheels follow their commands. Measured speeds come too late to brake by. */
  private moving: Velocity = AT_REST;
  private told: Velocity = AT_REST;
  private toldAt = 0;

  constructor(public settings: GuardSettings) {}

  /** The wheels have been given this. */
  note(velocity: Velocity, now: number): void {
    this.moving = this.movingAt(now);
    this.told = velocity;
    this.toldAt = now;
  }

  isStale(now: number): boolean {
    return now - this.obstacles.time > OLDEST_SCAN;
  }

  judge(command: Velocity, pose: Pose2D, now: number): Verdict {
    const sight = this.bySight(command, now);
    if (sight.share === 0) return sight;
    const { outline, margin, deceleration } = this.settings;
    const seen = { linear: command.linear * sight.share, angular: command.angular * sight.share };
    const braking = { reaction: REACTION, coasting: this.lag + ODOMETRY_LAG, deceleration, margin };
    const path = new StoppingPath(outline, braking, this.movingAt(now), seen);
    const share = path.safeShare(this.obstacles.around(pose, outline, path.reach, now));
    if (share === 1) return sight;
    const steadied = this.steadied(share * cornerSpeed(seen, outline), now);
    return { share: steadied / cornerSpeed(command, outline), reason: 'obstacle' };
  }

  /** The speed of the fastest corner to go on with, where an obstacle allows no more than `safe`. */
  private steadied(safe: number, now: number): number {
    const before = cornerSpeed(this.told, this.settings.outline);
    if (safe < (before === 0 ? CREEPING.resumed : CREEPING.least)) return 0;
    return before < CREEPING.least ? safe : min(safe, before + RECOVERY * (now - this.toldAt));
  }

  private bySight(command: Velocity, now: number): Verdict {
    const { blindSpeed, outline } = this.settings;
    const limited = (speed: number, reason: Verdict['reason']): Verdict =>
      speed > blindSpeed ? { share: min(1, blindSpeed / speed), reason } : CLEAR;
    if (this.isStale(now)) {
      if (command.linear > 0) return { share: 0, reason: 'no_scan' };
      return limited(cornerSpeed(command, outline), 'no_scan');
    }
    const { ahead, behind } = this.obstacles.sees;
    return (command.linear > 0 ? ahead : behind) ? CLEAR : limited(abs(command.linear), 'blind');
  }

  /** The time constant of the wheels: 0.18 s on a UGV Rover, and 0.44 s on the tracked models. */
  private get lag(): number {
    const { hasEncoders, topSpeed } = this.settings.model;
    return MOTOR_LAG + (hasEncoders ? WINDING_DOWN / topSpeed : 0);
  }

  private movingAt(now: number): Velocity {
    const left = exp((this.toldAt - now) / this.lag);
    const follow = (axis: keyof Velocity): number => {
      const speed = this.told[axis] + (this.moving[axis] - this.told[axis]) * left;
      return abs(speed) < STANDING ? 0 : speed;
    };
    return { linear: follow('linear'), angular: follow('angular') };
  }
}
