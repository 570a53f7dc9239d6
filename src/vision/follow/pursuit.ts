import type { Aim } from '../../robot/camera-pose';
import type { Velocity } from '../../robot/drive';
import type { Pose2D } from '../../robot/geometry';
import type { Detection } from '../detection';
import type { Sight } from './sight';

/** The fastest that a follower turns the base, in rad/s. */
export const TURN_RATE = 1.2;

/** One way of following. It keeps what it saw in the odometry's frame, so delay does not bend it. */
export interface Pursuit {
  /** Answers whether the target is among them. `time` is when the picture was taken. */
  see(detections: readonly Detection[], sight: Sight, time: number): boolean;
  /** Where the gimbal should point, if anywhere. `age` is that of the last sighting, if fresh. */
  aim(pose: Pose2D, now: Aim, age: number | undefined): Aim | undefined;
  /** Asked only while the last sighting is fresh. */
  velocity(pose: Pose2D): Velocity;
}
