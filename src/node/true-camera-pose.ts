import { STREAM } from '../graph/graph';
import { toStamp } from '../graph/messages';
import { cameraPose, type Aim } from '../robot/camera-pose';
import type { Timer } from '../robot/clock';
import type { Pose2D } from '../robot/geometry';
import { frameName, type NodeContext } from './context';

const PERIOD = 1 / 30;
const AHEAD: Aim = { pan: 0, tilt: 0 };

/** `simulator/camera_pose`: where the simulated robot's camera really is, for it to draw from. */
export function publishTrueCameraPose(
  context: NodeContext,
  truePose: () => Pose2D,
  trueAim?: () => Aim | undefined,
): Timer {
  const { base, graph, clock } = context;
  const topic = graph.advertise('simulator/camera_pose', 'geometry_msgs/msg/PoseStamped', STREAM);
  const frame_id = frameName(context, 'room');

  return clock.every(PERIOD, () => {
    if (!base.robot || !topic.hasSubscribers()) return;
    const aim = trueAim?.();
    const mount = { model: base.robot.model, hasGimbal: aim !== undefined };
    const { translation, rotation } = cameraPose(mount, truePose(), aim ?? AHEAD);
    topic.publish({
      header: { stamp: toStamp(clock.date()), frame_id },
      pose: { position: translation, orientation: rotation },
    });
  });
}
