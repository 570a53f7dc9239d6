import type { Feedback, Robot } from '../base/base';
import { STREAM, type Publisher } from '../graph/graph';
import type { Messages, Time } from '../graph/messages';
import type { NodeContext } from './context';
import type { WheelMotion } from './wheels';

export type JointListener = (stamp: Time, names: string[], positions: number[]) => void;

/** `joint_states`: the wheels, and each servo that answers. */
export class JointStates {
  private readonly publisher: Publisher<Messages['sensor_msgs/msg/JointState']>;

  constructor(
    { graph }: NodeContext,
    private readonly wheels: WheelMotion,
    private readonly onJoints: JointListener,
  ) {
    this.publisher = graph.advertise('joint_states', 'sensor_msgs/msg/JointState', STREAM);
  }

  update({ joints }: Feedback, { model }: Robot, stamp: Time): void {
    const { travel, source } = this.wheels.tracker;
    const radius = model.wheelDiameter / 2;
    const name = ['left_wheel_joint', 'right_wheel_joint'];
    const position = [travel.left / radius, travel.right / radius];
    if (joints) {
      name.push(...Object.keys(joints));
      position.push(...Object.values(joints));
    }
    this.onJoints(stamp, name, position);
    if (!this.publisher.hasSubscribers()) return;

    const { left, right } = this.wheels.speeds();
    // The array must cover every joint, and the servos do not report their speed.
    const velocity = name.map(() => NaN);
    velocity[0] = left / radius;
    velocity[1] = right / radius;
    // The type has no covariance, and its frame is otherwise unused.
    const header = { stamp, frame_id: source === 'commanded' ? 'commanded' : '' };
    this.publisher.publish({ header, name, position, velocity, effort: [] });
  }
}
