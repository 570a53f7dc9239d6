/** Forward in m/s and anticlockwise in rad/s. */
export interface Velocity {
  linear: number;
  angular: number;
}

/** One figure per side, forward positive. */
export interface Wheels {
  left: number;
  right: number;
}

export const SIDES = ['left', 'right'] as const;
export const STILL: Readonly<Wheels> = { left: 0, right: 0 };
export const AT_REST: Readonly<Velocity> = { linear: 0, angular: 0 };

export function isMoving({ linear, angular }: Velocity): boolean {
  return linear !== 0 || angular !== 0;
}

export function toWheels({ linear, angular }: Velocity, track: number): Wheels {
  return { left: linear - (angular * track) / 2, right: linear + (angular * track) / 2 };
}

export function toVelocity({ left, right }: Wheels, track: number): Velocity {
  return { linear: (left + right) / 2, angular: (right - left) / track };
}

/** Slows a velocity that exceeds its limit by the factor `excess`, along the same arc. */
export function slowedBy(velocity: Velocity, excess: number): Velocity {
  if (excess <= 1) return velocity;
  return { linear: velocity.linear / excess, angular: velocity.angular / excess };
}

export function withinWheelSpeed(velocity: Velocity, track: number, topSpeed: number): Velocity {
  const fastestWheel = Math.abs(velocity.linear) + (Math.abs(velocity.angular) * track) / 2;
  return slowedBy(velocity, fastestWheel / topSpeed);
}

/** Below this a wheel is meant to stand: rounding must not kick it over the dead band. */
const STANDING_SPEED = 0.002;

/** The duty, -1 to 1, for a motor without speed control, which only turns above `deadBand`. */
export function dutyForSpeed(speed: number, topSpeed: number, deadBand: number): number {
  if (Math.abs(speed) < STANDING_SPEED) return 0;
  return Math.sign(speed) * (deadBand + (1 - deadBand) * Math.min(1, Math.abs(speed) / topSpeed));
}
