import type { NodeContext } from '../context';
import type { ArmServices } from '../services/arm';
import type { GimbalServices } from '../services/gimbal';
import { GripperController } from './gripper';
import { armGroup, gimbalGroup } from './servo-group';
import { TrajectoryController } from './trajectory-controller';

/** The gimbal, the arm and the gripper under the names that ros2_control would give them. */
export function serveControllers(
  context: NodeContext,
  gimbal: GimbalServices,
  arm: ArmServices,
): void {
  new TrajectoryController(context, 'gimbal_controller', gimbalGroup(gimbal));
  const trajectories = new TrajectoryController(context, 'arm_controller', armGroup(arm));
  new GripperController(context, arm, trajectories);
}
