// Poses and outlines on the floor.
import type { Pose2D } from './geometry';

const { abs, cos, max, sin, sqrt } = Math;

export const ORIGIN: Readonly<Pose2D> = { x: 0, y: 0, yaw: 0 };

/** Where `offset` is, given as seen from `pose`. */
export function compose({ x, y, yaw }: Pose2D, offset: Pose2D): Pose2D {
  const [c, s] = [cos(yaw), sin(yaw)];
  return {
    x: x + offset.x * c - offset.y * s,
    y: y + offset.x * s + offset.y * c,
    yaw: yaw + offset.yaw,
  };
}

/** `pose` as seen from `origin`. */
export function seenFrom(origin: Pose2D, pose: Pose2D): Pose2D {
  const [c, s] = [cos(origin.yaw), sin(origin.yaw)];
  const [dx, dy] = [pose.x - origin.x, pose.y - origin.y];
  return { x: dx * c + dy * s, y: dy * c - dx * s, yaw: pose.yaw - origin.yaw };
}

/** The pose `share` of the way from one to another, whose yaws must not be wrapped. */
export function between(from: Pose2D, to: Pose2D, share: number): Pose2D {
  return {
    x: from.x + (to.x - from.x) * share,
    y: from.y + (to.y - from.y) * share,
    yaw: from.yaw + (to.yaw - from.yaw) * share,
  };
}

/** The robot from above, as a box in `base_footprint`. */
export interface Outline {
  front: number;
  /** Negative. */
  rear: number;
  halfWidth: number;
}

/** How far a point is from the outline: 0 inside it. */
export function clearance({ front, rear, halfWidth }: Outline, x: number, y: number): number {
  const along = max(x - front, rear - x, 0);
  const across = max(abs(y) - halfWidth, 0);
  return sqrt(along * along + across * across);
}

/** From the point that the robot turns about to its furthest corner. */
export function radiusOf({ front, rear, halfWidth }: Outline): number {
  return sqrt(max(front, -rear) ** 2 + halfWidth ** 2);
}
