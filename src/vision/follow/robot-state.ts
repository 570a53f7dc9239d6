import type { Subscription } from '../../graph/graph';
import type { Time } from '../../graph/messages';
import { cameraPose, type Aim, type CameraMount } from '../../robot/camera-pose';
import type { Transform } from '../../robot/description/transform';
import { toEuler, wrapAngle, type Pose2D } from '../../robot/geometry';
import { MODEL_NAMES, MODELS } from '../../robot/models';
import type { VisionContext } from '../context';
import { History } from './history';

const NEWEST = { bestEffort: true, depth: 5 };
/** The body rocks and the exposure adapts for a while after a move. */
const SETTLING_SECONDS = 0.7;
/** In metres and radians: above the gyro's noise, and above one step of a servo. */
const STILL = { base: 0.004, gimbal: 0.004 };

export function secondsOf({ sec, nanosec }: Time): number {
  return sec + nanosec / 1e9;
}

/** Where the robot and its camera are and were, from the driver's topics. */
export class RobotState {
  mount: CameraMount | undefined;
  isStopped = false;
  private readonly poses = new History<keyof Pose2D>();
  private readonly aims = new History<keyof Aim>();
  /** From our monotonic clock to the robot's date, which need not be this machine's. */
  private clockOffset = NaN;
  private subscriptions: Subscription[] = [];

  constructor(private readonly context: VisionContext) {
    const { graph } = context;
    const latched = { latched: true };
    graph.subscribe(
      'robot_info',
      'std_msgs/msg/String',
      ({ data }) => (this.mount = mountOf(data)),
      latched,
    );
    graph.subscribe(
      'emergency_stopped',
      'std_msgs/msg/Bool',
      ({ data }) => (this.isStopped = data),
      latched,
    );
  }

  get pose(): Pose2D | undefined {
    return this.poses.latest;
  }

  get aim(): Aim | undefined {
    return this.aims.latest;
  }

  /** The driver builds these messages only while someone listens. */
  listen(on: boolean): void {
    if (!on) for (const subscription of this.subscriptions.splice(0)) subscription.close();
    else if (this.subscriptions.length === 0) this.subscribe();
  }

  ageOf(stamp: number): number {
    return this.context.clock.now() + this.clockOffset - stamp;
  }

  /** In the odometry's frame. Nothing if the driver's feedback does not cover that time. */
  cameraAt(time: number): Transform | undefined {
    const { mount } = this;
    const fixed = { pan: 0, tilt: this.context.parameters.get('vision.camera_tilt') };
    const [pose, aim] = [this.poses.at(time), mount?.hasGimbal ? this.aims.at(time) : fixed];
    return mount && pose && aim && cameraPose(mount, pose, aim);
  }

  get isMoving(): boolean {
    const since = this.context.clock.now() + this.clockOffset - SETTLING_SECONDS;
    return (
      this.poses.changedSince(since, STILL.base) || this.aims.changedSince(since, STILL.gimbal)
    );
  }

  private subscribe(): void {
    const { graph, clock } = this.context;
    this.subscriptions = [
      graph.subscribe(
        'odom',
        'nav_msgs/msg/Odometry',
        ({ header, pose: { pose } }) => {
          const { x, y } = pose.position;
          // Not wrapped, so that it can be interpolated.
          const before = this.pose?.yaw ?? 0;
          const yaw = before + wrapAngle(toEuler(pose.orientation).yaw - before);
          if (!Number.isFinite(x + y + yaw)) return;
          this.poses.add(secondsOf(header.stamp), { x, y, yaw });
          this.clockOffset = secondsOf(header.stamp) - clock.now();
        },
        NEWEST,
      ),
      graph.subscribe(
        'joint_states',
        'sensor_msgs/msg/JointState',
        ({ header, name, position }) => {
          const [pan = NaN, tilt = NaN] = ['pan_joint', 'tilt_joint'].map(
            (joint) => position[name.indexOf(joint)],
          );
          if (Number.isFinite(pan + tilt)) this.aims.add(secondsOf(header.stamp), { pan, tilt });
        },
        NEWEST,
      ),
    ];
  }
}

function mountOf(json: string): CameraMount | undefined {
  try {
    const info = JSON.parse(json) as { model?: unknown; module?: unknown };
    const name = MODEL_NAMES.find((known) => known === info.model);
    return name && { model: MODELS[name], hasGimbal: info.module === 'pan_tilt' };
  } catch {
    return undefined;
  }
}
