// Driving a distance and turning an angle, closed on odometry.
import { AT_REST, type Velocity } from './drive';
import { clamp, wrapAngle, type Pose2D } from './geometry';
import { Lag } from './lag';
import { Nudger } from './nudger';
import type { Limits } from './speed-limiter';

const { abs, max, min, sign, sqrt } = Math;

export type Axis = keyof Velocity;

/**
 * In metres for the linear axis, and radians for the angular: the acceleration, the approach's least
 * speed, a nudge's speed, the error that is left alone, the gain that counts as progress, and a
 * first guess of a nudge's seconds for each unit of error.
 */
const TUNING = {
  linear: { ramp: 0.5, creep: 0.1, nudge: 0.3, tolerance: 0.006, progress: 0.015, pulse: 2 },
  angular: { ramp: 2, creep: 0.2, nudge: 2, tolerance: 0.013, progress: 0.03, pulse: 0.4 },
};
/** The speed near the end is what remains, over this. A tracked base follows 0.7 s late. */
const APPROACH_SECONDS = 0.6;
/** From the last report, through the stop, to standstill. */
const COAST_SECONDS = 0.17;
const RATE_SECONDS = 0.2;
const SETTLE_SECONDS = 0.4;
const MOST_NUDGES = 25;
/** After a drive, a heading that is further off than this is put right. */
const HEADING_TOLERANCE = 0.025;
/** Without progress for this long the creep speeds up, to get over the wheels' friction. */
const STUCK_SECONDS = 1;
export const STALLED_SECONDS = 4;
const STEERING = {
  /** The robot aims at its line this far ahead, or as far as it gets in this long, if that is more. */
  aim: { metres: 0.17, seconds: 0.55 },
  /** The steepest course towards the line, in radians. */
  steepest: 0.15,
  /** The heading is judged as it will be this much later, which damps a slow base's swing. */
  foresight: 0.2,
  /** Rad/s for each radian off the course, and the same for each second that it lasts. */
  gain: 5,
  trim: 1,
  fastest: 1,
  /** In rad/m. In a tighter curve a wheel would nearly stand. */
  tightest: 8,
  /** Radians off the heading, from which the robot slows down. */
  veering: 0.1,
};
/** In radians. So much of a turn must be seen before the floor's skid is half believed. */
const SKID_PRIOR = 0.15;
const MOST_SKID = 3;

/** With `seconds`, the wheels are to be stopped that much later. */
export type Move = { velocity: Velocity; seconds?: number };
export type Step = Move | 'reached' | 'missed' | 'stalled';

const STAND: Move = { velocity: AT_REST };

/** One signed distance along the starting heading, or one signed turn: an approach, then nudges. */
export class MotionGoal {
  /** How much of `target` is done. */
  covered = 0;
  private turned = 0;
  /** How far to the left of its line the robot is. */
  private aside = 0;
  private readonly rates = { linear: new Lag(RATE_SECONDS), angular: new Lag(RATE_SECONDS) };
  private last: { pose: Pose2D; time: number };

  private speed = 0;
  private trim = 0;
  /** The turn that was commanded, and the turn that came of it. */
  private readonly skid = { commanded: SKID_PRIOR, turned: SKID_PRIOR };
  private best: { ahead: number; at: number };

  /** The approach's last command or the latest nudge, once the approach is over. */
  private ending: { velocity: Velocity; until: number } | undefined;
  private nudges = 0;
  private readonly nudgers = {
    linear: new Nudger(TUNING.linear.pulse),
    angular: new Nudger(TUNING.angular.pulse),
  };

  /** Odometry that is not `measured` on an axis sees no coasting and no nudge, so gets none. */
  constructor(
    private readonly axis: Axis,
    private readonly target: number,
    private readonly topSpeed: number,
    private readonly measured: Readonly<Record<Axis, boolean>>,
    private readonly origin: Pose2D,
    time: number,
  ) {
    this.last = { pose: origin, time };
    this.best = { ahead: abs(target), at: time };
  }

  get remaining(): number {
    return abs(this.target - this.covered);
  }

  /** What to do, given each new pose and the command that has held since the last. */
  step(pose: Pose2D, time: number, applied: Velocity, limits: Limits): Step {
    const seconds = time - this.last.time;
    this.measure(pose, time, applied);
    if (!this.ending) return this.approach(time, seconds, limits);
    if (time < this.ending.until) return { velocity: this.ending.velocity };
    return time < this.ending.until + SETTLE_SECONDS ? STAND : this.nudge(time);
  }

  private measure(pose: Pose2D, time: number, applied: Velocity): void {
    const { origin, last, covered: before } = this;
    const [dx, dy] = [pose.x - origin.x, pose.y - origin.y];
    const [cos, sin] = [Math.cos(origin.yaw), Math.sin(origin.yaw)];
    const turn = wrapAngle(pose.yaw - last.pose.yaw);
    const seconds = time - last.time;
    this.turned += turn;
    this.covered = this.axis === 'angular' ? this.turned : dx * cos + dy * sin;
    this.aside = dy * cos - dx * sin;
    this.rates.linear.follow((this.covered - before) / seconds, seconds);
    this.rates.angular.follow(turn / seconds, seconds);
    if (!this.ending) {
      this.skid.commanded += sign(this.target) * applied.angular * seconds;
      this.skid.turned += sign(this.target) * turn;
    }
    this.last = { pose, time };
  }

  private approach(time: number, seconds: number, limits: Limits): Step {
    const { ramp, creep, tolerance, progress } = TUNING[this.axis];
    const direction = sign(this.target);
    const ahead = (this.target - this.covered) * direction;
    const coast = this.measured[this.axis] ? COAST_SECONDS : seconds / 2;
    if (ahead <= max(tolerance / 4, this.rates[this.axis].value * direction * coast)) {
      this.ending = { velocity: AT_REST, until: time };
      return STAND;
    }
    if (ahead < this.best.ahead - progress) this.best = { ahead, at: time };
    const stuck = time - this.best.at;
    if (stuck > STALLED_SECONDS) return 'stalled';

    // Half of the owner's braking limit, so that the limiter never has to carry the robot past.
    const { acceleration, deceleration = acceleration } = limits[this.axis];
    const braking = sqrt(2 * min(ramp, deceleration / 2) * ahead);
    const slowest = creep * max(1, stuck / STUCK_SECONDS) ** 1.5;
    const wanted = min(braking, ahead / APPROACH_SECONDS, this.speed + ramp * seconds);
    // A motor at full power cannot steer, so a robot that is off its heading slows down.
    const veer = this.axis === 'linear' ? clamp(abs(this.turned) / STEERING.veering - 1, 0, 1) : 0;
    this.speed = min(this.topSpeed, max(slowest, min(wanted, this.topSpeed * (1 - veer / 2))));
    const speed = direction * this.speed;
    if (this.axis === 'linear')
      return { velocity: { linear: speed, angular: this.steer(seconds) } };
    return { velocity: { linear: 0, angular: speed * this.skidFactor } };
  }

  /** Unless the turn is closed on the gyro, the floor takes its share of the command. */
  private get skidFactor(): number {
    const { commanded, turned } = this.skid;
    return this.axis === 'angular' ? clamp(commanded / max(turned, SKID_PRIOR), 1, MOST_SKID) : 1;
  }

  private steer(seconds: number): number {
    const { aim, steepest, foresight, gain, trim, fastest, tightest } = STEERING;
    const reach = sign(this.target) * max(aim.metres, aim.seconds * this.speed);
    const course = clamp(-this.aside / reach, -steepest, steepest);
    const error = course - this.turned - foresight * this.rates.angular.value;
    this.trim = clamp(this.trim + trim * error * seconds, -fastest, fastest);
    const most = min(fastest, tightest * this.speed);
    return clamp(gain * error + this.trim, -most, most);
  }

  private nudge(time: number): Step {
    const { tolerance } = TUNING[this.axis];
    const isThere = !this.measured[this.axis] || this.remaining <= tolerance;
    const isAskew =
      this.axis === 'linear' && this.measured.angular && abs(this.turned) > HEADING_TOLERANCE;
    if (isThere && !isAskew) return 'reached';
    if (this.nudges++ >= MOST_NUDGES)
      return isThere || this.remaining <= 2 * tolerance ? 'reached' : 'missed';
    const axis = isThere ? 'angular' : this.axis;
    const error = isThere ? -this.turned : this.target - this.covered;
    // Brief and firm, so that both wheels get power at the speed control's first step.
    const speed = min(TUNING[axis].nudge, isThere ? Infinity : this.topSpeed * this.skidFactor);
    const velocity = { ...AT_REST, [axis]: sign(error) * speed };
    const seconds = this.nudgers[axis].next(error);
    this.ending = { velocity, until: time + seconds };
    return { velocity, seconds };
  }
}
