// Driving a distance and turning an angle, closed on odometry.
import { AT_REST, type Velocity } from './drive';
import { clamp, wrapAngle, type Pose2D } from './geometry';
import type { Limits } from './speed-limiter';

export type Axis = keyof Velocity;

/** In metres for the linear axis, and radians for the angular. */
const TUNING = {
  linear: { ramp: 0.5, creep: 0.04, tolerance: 0.008, progress: 0.015 },
  angular: { ramp: 2, creep: 0.15, tolerance: 0.012, progress: 0.03 },
};
/** The speed near the end is what remains, over this. A tracked base follows 0.7 s late. */
const APPROACH_SECONDS = 0.9;
/** From the last report, through the stop, to standstill. */
const COAST_SECONDS = 0.15;
const RATE_SECONDS = 0.25;
const SETTLE_SECONDS = 0.5;
/** The first approach, and the corrections after it. */
const APPROACHES = 4;
/** Without progress for this long the creep speeds up, to get over the wheels' friction. */
const STUCK_SECONDS = 1;
export const STALLED_SECONDS = 4;
/** Rad/s for each radian off the heading, and radians for each metre off the line. */
const STEERING = { heading: 3, line: 3, steepest: 0.15, fastest: 0.6 };

export type Step = Velocity | 'reached' | 'missed' | 'stalled';

/** One signed distance along the starting heading, or one signed turn. */
export class MotionGoal {
  /** How much of `target` is done. */
  covered = 0;
  private turned = 0;
  private last: { pose: Pose2D; time: number };
  private speed = 0;
  private rate = 0;
  private direction: number;
  private approaches = 1;
  private stoppedAt: number | undefined;
  private best: { remaining: number; at: number };

  constructor(
    private readonly axis: Axis,
    private readonly target: number,
    private readonly topSpeed: number,
    private readonly origin: Pose2D,
    time: number,
  ) {
    this.last = { pose: origin, time };
    this.direction = Math.sign(target);
    this.best = { remaining: Math.abs(target), at: time };
  }

  get remaining(): number {
    return Math.abs(this.target - this.covered);
  }

  /** What to do, given each new pose. */
  step(pose: Pose2D, time: number, limits: Limits): Step {
    const seconds = time - this.last.time;
    const aside = this.measure(pose, time);
    const { ramp, creep, tolerance, progress } = TUNING[this.axis];
    if (this.stoppedAt !== undefined) {
      if (time - this.stoppedAt < SETTLE_SECONDS || Math.abs(this.rate) > creep / 4) {
        return time - this.stoppedAt > STALLED_SECONDS ? 'missed' : AT_REST;
      }
      if (this.remaining <= tolerance) return 'reached';
      if (++this.approaches > APPROACHES)
        return this.remaining <= 2 * tolerance ? 'reached' : 'missed';
      this.stoppedAt = undefined;
      this.direction = Math.sign(this.target - this.covered);
      this.best = { remaining: this.remaining, at: time };
    }

    const ahead = (this.target - this.covered) * this.direction;
    if (ahead <= Math.max(tolerance / 4, this.rate * this.direction * COAST_SECONDS)) {
      this.stoppedAt = time;
      this.speed = 0;
      return AT_REST;
    }
    if (ahead < this.best.remaining - progress) this.best = { remaining: ahead, at: time };
    const stuck = time - this.best.at;
    if (stuck > STALLED_SECONDS) return 'stalled';

    // Half of the owner's braking limit, so that the limiter never has to carry the robot past.
    const { acceleration, deceleration = acceleration } = limits[this.axis];
    const braking = Math.sqrt(2 * Math.min(ramp, deceleration / 2) * ahead);
    const slowest = creep * Math.max(1, stuck / STUCK_SECONDS) ** 1.5;
    const wanted = Math.min(braking, ahead / APPROACH_SECONDS, this.speed + ramp * seconds);
    this.speed = Math.min(this.topSpeed, Math.max(slowest, wanted));
    const speed = this.direction * this.speed;
    if (this.axis === 'angular') return { linear: 0, angular: speed };
    return { linear: speed, angular: this.steer(aside) };
  }

  /** Answers how far to the left of its line the robot is. */
  private measure(pose: Pose2D, time: number): number {
    const { origin, last, covered: before } = this;
    const [dx, dy] = [pose.x - origin.x, pose.y - origin.y];
    const [cos, sin] = [Math.cos(origin.yaw), Math.sin(origin.yaw)];
    this.turned += wrapAngle(pose.yaw - last.pose.yaw);
    this.covered = this.axis === 'angular' ? this.turned : dx * cos + dy * sin;
    const seconds = time - last.time;
    this.rate += (this.covered - before - this.rate * seconds) / Math.max(seconds, RATE_SECONDS);
    this.last = { pose, time };
    return dy * cos - dx * sin;
  }

  private steer(aside: number): number {
    const { heading, line, steepest, fastest } = STEERING;
    const towardsLine = clamp(-this.direction * line * aside, -steepest, steepest);
    return clamp(heading * (towardsLine - this.turned), -fastest, fastest);
  }
}
