import { imuMountingOf, type DriverParameters } from '../config/table/driver';
import { lidarViewOf } from '../config/table/lidar';
import { STREAM } from '../graph/graph';
import { toStamp, type Numbers, type Time, type TransformStamped } from '../graph/messages';
import { describeRobot } from '../robot/description/describe';
import type { Description, Link } from '../robot/description/link';
import { restingTransform, turned, type Transform } from '../robot/description/transform';
import { toUrdf } from '../robot/description/urdf';
import type { ModuleName, RobotModel } from '../robot/models';
import type { NodeContext } from './context';

/** Sends the transforms of the joints in one `joint_states` message. */
export type PublishJoints = (stamp: Time, names: readonly string[], positions: Numbers) => void;

type Follower = (stamp: Time, angle: number) => TransformStamped;

export function descriptionOf(
  { model, module }: { model: RobotModel; module: ModuleName },
  parameters: DriverParameters,
): Description {
  return describeRobot({
    model,
    module,
    armMode: parameters.get('arm.mode'),
    imuMounting: imuMountingOf(parameters),
    lidarMounting: lidarViewOf(parameters, model).mounting,
    framePrefix: parameters.get('frame_prefix'),
  });
}

/** Does robot_state_publisher's work, so that a robot without ROS can be seen in rviz2. */
export function publishDescription({ base, graph, parameters, clock }: NodeContext): PublishJoints {
  if (!parameters.get('description.publish')) return () => undefined;
  const urdfTopic = graph.advertise('robot_description', 'std_msgs/msg/String', { latched: true });
  const fixedTopic = graph.advertise('/tf_static', 'tf2_msgs/msg/TFMessage', { latched: true });
  const movingTopic = graph.advertise('/tf', 'tf2_msgs/msg/TFMessage', { ...STREAM, depth: 100 });
  let publishedUrdf = '';
  let followers = new Map<string, Follower>();

  base.on('connected', (robot) => {
    const description = descriptionOf(robot, parameters);
    const urdf = toUrdf(description);
    // rviz2 reloads the model on every message, and most reconnects find the same robot.
    if (urdf === publishedUrdf) return;
    publishedUrdf = urdf;
    followers = followersOf(description);
    const stamp = toStamp(clock.date());
    const fixed = description.links.filter(({ motion }) => !motion);
    fixedTopic.publish({
      transforms: fixed.map((link) => stamped(link, stamp, restingTransform(link))),
    });
    urdfTopic.publish({ data: urdf });
  });

  return (stamp, names, positions) => {
    if (!movingTopic.hasSubscribers()) return;
    const transforms: TransformStamped[] = [];
    names.forEach((name, index) => {
      const follow = followers.get(name);
      const angle = positions[index];
      if (follow && angle !== undefined) transforms.push(follow(stamp, angle));
    });
    if (transforms.length > 0) movingTopic.publish({ transforms });
  };
}

function followersOf({ links }: Description): Map<string, Follower> {
  const followers = new Map<string, Follower>();
  for (const link of links) {
    if (!link.motion) continue;
    const { axis } = link.motion;
    const resting = restingTransform(link);
    followers.set(link.joint, (stamp, angle) => stamped(link, stamp, turned(resting, axis, angle)));
  }
  return followers;
}

function stamped({ name, parent }: Link, stamp: Time, transform: Transform): TransformStamped {
  return { header: { stamp, frame_id: parent }, child_frame_id: name, transform };
}
