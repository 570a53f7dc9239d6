import type { Graph, Publisher } from '../../graph/graph';
import { toStamp, type Messages, type Twist } from '../../graph/messages';
import type { Aim } from '../../robot/camera-pose';
import type { Velocity } from '../../robot/drive';
import { clamp, DEGREE } from '../../robot/geometry';
import { GIMBAL_JOINTS, GIMBAL_LIMITS } from '../../robot/gimbal';
import type { VisionContext } from '../context';

const STAMPED = 'geometry_msgs/msg/TwistStamped';
const NEWEST = { depth: 1 };
/** The driver listens without acknowledging, so one zero might be lost. */
const ZEROS = 3;
/** The board takes whole degrees. An aim that has not been reached is repeated, but seldom. */
const AIM = { deadBand: 0.5 * DEGREE, missed: 2 * DEGREE, repeatSeconds: 1 };
const AT_ONCE = { sec: 0, nanosec: 0 };

/** A follower's commands, as from any other node. When it has none, the topics are silent. */
export class Commands {
  private publishTwist: ((twist: Twist) => void) | undefined;
  private othersAreStamped = false;
  private zerosOwed = 0;
  private readonly gimbal: Publisher<Messages['trajectory_msgs/msg/JointTrajectory']>;
  private sent = { pan: Infinity, tilt: Infinity, at: -Infinity };

  constructor(private readonly context: VisionContext) {
    const { graph } = context;
    const topic = 'gimbal_controller/joint_trajectory';
    this.gimbal = graph.advertise(topic, 'trajectory_msgs/msg/JointTrajectory', NEWEST);
    graph.watchPublishers('cmd_vel', (types) => (this.othersAreStamped = types.includes(STAMPED)));
  }

  drive(velocity: Velocity): void {
    this.zerosOwed = ZEROS;
    this.publish(velocity);
  }

  rest(): void {
    if (this.zerosOwed === 0) return;
    this.zerosOwed--;
    this.publish({ linear: 0, angular: 0 });
  }

  aim(wanted: Aim, now: Aim): void {
    const pan = clamp(wanted.pan, GIMBAL_LIMITS.pan.min, GIMBAL_LIMITS.pan.max);
    const tilt = clamp(wanted.tilt, GIMBAL_LIMITS.tilt.min, GIMBAL_LIMITS.tilt.max);
    const from = (other: Aim): number =>
      Math.max(Math.abs(pan - other.pan), Math.abs(tilt - other.tilt));
    const at = this.context.clock.now();
    const isMissed = from(now) > AIM.missed && at - this.sent.at > AIM.repeatSeconds;
    if (!(from(this.sent) > AIM.deadBand || isMissed)) return;
    this.sent = { pan, tilt, at };
    const unused = { velocities: [], accelerations: [], effort: [] };
    this.gimbal.publish({
      header: { stamp: AT_ONCE, frame_id: '' },
      joint_names: [...GIMBAL_JOINTS],
      points: [{ positions: [pan, tilt], ...unused, time_from_start: AT_ONCE }],
    });
  }

  private publish({ linear, angular }: Velocity): void {
    this.publishTwist ??= this.advertise(this.context.graph);
    this.publishTwist({ linear: { x: linear, y: 0, z: 0 }, angular: { x: 0, y: 0, z: angular } });
  }

  /** The driver reads one type at a time, so this waits until it is needed and joins the others. */
  private advertise(graph: Graph): (twist: Twist) => void {
    if (!this.othersAreStamped) {
      const plain = graph.advertise('cmd_vel', 'geometry_msgs/msg/Twist', NEWEST);
      return (twist) => plain.publish(twist);
    }
    const stamped = graph.advertise('cmd_vel', STAMPED, NEWEST);
    const { clock } = this.context;
    return (twist) =>
      stamped.publish({ header: { stamp: toStamp(clock.date()), frame_id: '' }, twist });
  }
}
