import { AT_REST, slowedBy, type Velocity } from './drive';
import { clamp } from './geometry';

/** Infinity where there is no limit. */
export interface AxisLimits {
  speed: number;
  acceleration: number;
  /** Towards standstill. By default the same as the acceleration. */
  deceleration?: number;
  jerk: number;
}

export interface Limits {
  linear: AxisLimits;
  angular: AxisLimits;
}

/** Jerk is integrated in steps this short, however seldom commands come. */
const STEP_SECONDS = 0.005;

class Ramp {
  speed = 0;
  private acceleration = 0;

  advance(target: number, seconds: number, limits: AxisLimits): void {
    if (limits.jerk === Infinity) {
      const { acceleration, deceleration = acceleration } = limits;
      const slowest = clamp(target, Math.min(0, this.speed), Math.max(0, this.speed));
      const remaining = this.approach(slowest, deceleration, seconds);
      if (this.speed === slowest) this.approach(target, acceleration, remaining);
      this.acceleration = 0;
      return;
    }
    const steps = Math.ceil(seconds / STEP_SECONDS);
    for (let step = 0; step < steps; step++) this.stepWithJerk(target, seconds / steps, limits);
  }

  /** Answers the seconds that are left over. */
  private approach(target: number, rate: number, seconds: number): number {
    const error = target - this.speed;
    const needed = Math.abs(error) / rate;
    this.speed = needed <= seconds ? target : this.speed + Math.sign(error) * rate * seconds;
    return Math.max(0, seconds - needed);
  }

  private stepWithJerk(target: number, dt: number, limits: AxisLimits): void {
    const { acceleration, deceleration = acceleration, jerk } = limits;
    const limitTowards = (direction: number): number =>
      direction * this.speed < 0 ? deceleration : acceleration;
    const error = target - this.speed;
    const change = jerk * dt;
    // The most from which the acceleration can still be wound down to zero at the target.
    const landing = Math.sqrt(2 * jerk * Math.abs(error) + (change * change) / 4) - change / 2;
    // Hard braking eases off ahead of a reversal, where the gentler limit takes over.
    const reversing = target * this.speed < 0;
    const easing = reversing
      ? Math.sqrt(acceleration ** 2 + 2 * jerk * Math.abs(this.speed))
      : Infinity;
    const wanted = Math.sign(error) * Math.min(limitTowards(error), landing, easing);
    this.acceleration += clamp(wanted - this.acceleration, -change, change);
    this.acceleration = clamp(this.acceleration, -limitTowards(-1), limitTowards(1));
    this.speed += this.acceleration * dt;
    // The target is never passed: a robot told to stop must not go on to reverse.
    if ((target - this.speed) * error <= 0) {
      this.speed = target;
      this.acceleration = 0;
    }
  }
}

function withinSpeedLimits(velocity: Velocity, { linear, angular }: Limits): Velocity {
  const excess = Math.max(
    Math.abs(velocity.linear) / linear.speed,
    Math.abs(velocity.angular) / angular.speed,
  );
  return slowedBy(velocity, excess);
}

/** Holds a command to the speed, acceleration and jerk limits. Too fast keeps its curvature. */
export class SpeedLimiter {
  private linear = new Ramp();
  private angular = new Ramp();

  /** The velocity to drive, `seconds` after the last one. */
  follow(command: Velocity, seconds: number, limits: Limits): Velocity {
    const target = withinSpeedLimits(command, limits);
    this.linear.advance(target.linear, seconds, limits.linear);
    this.angular.advance(target.angular, seconds, limits.angular);
    // A limit that was just lowered holds at once, and is not ramped down to.
    const ramped = { linear: this.linear.speed, angular: this.angular.speed };
    const result = withinSpeedLimits(ramped, limits);
    this.linear.speed = result.linear;
    this.angular.speed = result.angular;
    return result;
  }

  /** For a safety stop, which no ramp may delay. */
  halt(): Velocity {
    this.linear = new Ramp();
    this.angular = new Ramp();
    return AT_REST;
  }
}
