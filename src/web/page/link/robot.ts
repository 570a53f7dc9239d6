import type { Messages, MessageType } from '../../../graph/messages';
import { Bridge } from './bridge';
import { THROTTLES } from './throttles';
import { Topic } from './topic';
import { Value } from './value';

export type Feature = 'lights' | 'gimbal' | 'arm' | 'oled' | 'buzzer' | 'servos' | 'imu';

export interface RobotInfo {
  title: string;
  module: string;
  sim: boolean;
  running_gear: 'wheels' | 'tracks' | 'caster';
  features: Feature[];
  limits: { linear: number; angular: number };
  size: { length: number; width: number };
  lidar_mounting: { x: number; y: number; yaw: number };
}

export interface GuardState {
  state: 'off' | 'clear' | 'slowing' | 'holding';
  reason: '' | 'obstacle' | 'blind' | 'no_scan';
  message: string;
}

/** Everything that the page hears from the driver. NaN arrives as null: test with isFinite. */
export class Robot {
  readonly bridge = new Bridge();
  readonly info = new Value<RobotInfo | undefined>(undefined);
  readonly stopped = new Value(false);
  readonly guard = new Value<GuardState | undefined>(undefined);
  readonly scan = this.follow<'sensor_msgs/msg/LaserScan'>('scan', 1);
  readonly odometry = this.follow<'nav_msgs/msg/Odometry'>('odom', 1.5);
  readonly applied = this.follow<'geometry_msgs/msg/TwistStamped'>('cmd_vel_applied', 1.5);
  readonly imu = this.follow<'sensor_msgs/msg/Imu'>('imu', 1.5);
  readonly joints = this.follow<'sensor_msgs/msg/JointState'>('joint_states', 1.5);
  readonly battery = this.follow<'sensor_msgs/msg/BatteryState'>('battery_state', 4);
  readonly diagnostics = this.follow<'diagnostic_msgs/msg/DiagnosticArray'>('/diagnostics', 3);

  constructor() {
    this.bridge.subscribe('robot_info', 0, ({ data }: { data: string }) =>
      this.info.set(JSON.parse(data) as RobotInfo),
    );
    this.bridge.subscribe('guard/state', 0, ({ data }: { data: string }) =>
      this.guard.set(JSON.parse(data) as GuardState),
    );
    this.bridge.subscribe('emergency_stopped', 0, ({ data }: { data: boolean }) =>
      this.stopped.set(data),
    );
  }

  /** Calls back with a joint's angle whenever it is measured. */
  onJoint(joint: string, listener: (radians: number) => void): void {
    this.joints.listen(({ name, position }) => {
      const radians = position[name.indexOf(joint)];
      if (typeof radians === 'number') listener(radians);
    });
  }

  private follow<Type extends MessageType>(
    name: keyof typeof THROTTLES,
    staleAfterSeconds: number,
  ): Topic<Messages[Type]> {
    const topic = new Topic<Messages[Type]>(staleAfterSeconds);
    this.bridge.subscribe(name, THROTTLES[name], topic.receive);
    return topic;
  }
}
