import { BODIES, lidarMounting, outlineOf, type LidarMounting } from './description/bodies';
import type { RobotModel } from './models';
import type { Outline } from './planar';

const { floor, PI } = Math;
const CIRCLE = 2 * PI;

/** On the kits, the gimbal or the arm stands behind the lidar. */
const REAR_QUARTER = [0.75 * PI, -0.75 * PI];

/** What an owner has said of the lidar. The model's figures stand in for the rest. */
export interface LidarFitting {
  mounting: Partial<LidarMounting>;
  blanked: readonly number[];
}

/** Where a lidar is on its robot, and what of the robot is in its way. */
export interface LidarView {
  mounting: LidarMounting;
  outline: Outline;
  /** Pairs of bearings from the nose, as the lidar sees them. Each sector runs anticlockwise. */
  blanked: readonly number[];
}

export function lidarView(model: RobotModel, { mounting, blanked }: LidarFitting): LidarView {
  const body = BODIES[model.name];
  const usual = body.hasLidarSeat ? REAR_QUARTER : [];
  return {
    mounting: { ...lidarMounting(body), ...mounting },
    outline: outlineOf(model),
    blanked: blanked.length > 0 ? blanked : usual,
  };
}

/** The same direction, from 0 up to a full circle. */
export function anticlockwise(angle: number): number {
  return angle - CIRCLE * floor(angle / CIRCLE);
}

/** `angle` is in the lidar's own frame. */
export function isBlanked({ blanked, mounting }: LidarView, angle: number): boolean {
  for (let index = 0; index + 1 < blanked.length; index += 2) {
    const from = blanked[index] ?? 0;
    const width = anticlockwise((blanked[index + 1] ?? 0) - from);
    if (anticlockwise(angle + mounting.yaw - from) < width) return true;
  }
  return false;
}
