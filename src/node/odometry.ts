import type { Health, Robot } from '../base/base';
import { STREAM, type Publisher } from '../graph/graph';
import type { Messages, Time, Twist } from '../graph/messages';
import { toVelocity, type Velocity, type Wheels } from '../robot/drive';
import type { ImuEstimator } from '../robot/imu-estimator';
import { Odometry } from '../robot/odometry';
import {
  DISTANCE_NOISE,
  speedVariance,
  TURN_NOISE,
  type HeadingSource,
} from '../robot/odometry-noise';
import { frameName, type NodeContext } from './context';
import type { WheelMotion } from './wheels';

/** Of height, roll and pitch, which a robot on a floor keeps near zero. */
const OFF_PLANE_VARIANCE = 1e-3;
/** Rolling a metre disturbs the heading as much as turning this many radians does. */
const VEER_PER_METRE = 0.2;

const SOURCE_WORDS: Record<HeadingSource, string> = {
  totals: 'the encoders',
  speeds: "the encoders' speeds",
  commanded: 'the commanded speed',
  gyro: 'the gyro',
  uncalibrated_gyro: 'the gyro',
  wheels_and_gyro: 'the encoders, with their skid measured by the gyro',
};

export function toTwist({ linear, angular }: Velocity): Twist {
  return { linear: { x: linear, y: 0, z: 0 }, angular: { x: 0, y: 0, z: angular } };
}

function planarCovariance(): Float64Array {
  const covariance = new Float64Array(36);
  covariance[14] = covariance[21] = covariance[28] = OFF_PLANE_VARIANCE;
  return covariance;
}

/** `odom` and its transform. */
export class OdometryTopics {
  readonly odometry = new Odometry();
  headingSource: HeadingSource = 'commanded';
  private readonly publisher: Publisher<Messages['nav_msgs/msg/Odometry']>;
  private readonly frames: { odom: string; footprint: string };
  private readonly poseCovariance = planarCovariance();
  private readonly twistCovariance = planarCovariance();
  private gyroHeading = 0;
  private gyroStretch = -1;

  constructor(
    private readonly context: NodeContext,
    private readonly transforms: Publisher<Messages['tf2_msgs/msg/TFMessage']>,
    private readonly wheels: WheelMotion,
    private readonly imu: ImuEstimator | undefined,
  ) {
    this.publisher = context.graph.advertise('odom', 'nav_msgs/msg/Odometry', STREAM);
    this.frames = {
      odom: frameName(context, 'odom'),
      footprint: frameName(context, 'base_footprint'),
    };
  }

  update({ model }: Robot, time: number, stamp: Time): void {
    const { step, source } = this.wheels.tracker;
    const effectiveTrack = model.track * model.trackMultiplier;
    const { linear: distance, angular: wheelTurn } = this.overGround(step, effectiveTrack);
    const gyro = this.gyroTurn(time);
    const turn = gyro?.turn ?? wheelTurn;
    this.headingSource = gyro?.source ?? source;
    const rolled = (Math.abs(step.left) + Math.abs(step.right)) / 2;
    this.odometry.advance({
      distance,
      turn,
      distanceVariance: DISTANCE_NOISE[source].drift ** 2 * rolled,
      turnVariance:
        TURN_NOISE[this.headingSource].drift ** 2 * (Math.abs(turn) + VEER_PER_METRE * rolled),
    });

    const { x, y, yaw } = this.odometry.pose;
    const header = { stamp, frame_id: this.frames.odom };
    const position = { x, y, z: 0 };
    const orientation = { x: 0, y: 0, z: Math.sin(yaw / 2), w: Math.cos(yaw / 2) };
    if (this.publisher.hasSubscribers()) {
      const velocity = this.overGround(this.wheels.speeds(), effectiveTrack);
      if (gyro) velocity.angular = gyro.rate;
      this.fillCovariances(velocity);
      this.publisher.publish({
        header,
        child_frame_id: this.frames.footprint,
        pose: { pose: { position, orientation }, covariance: this.poseCovariance },
        twist: { twist: toTwist(velocity), covariance: this.twistCovariance },
      });
    }
    if (this.transforms.hasSubscribers() && this.context.parameters.get('odom.publish_tf')) {
      const transform = { translation: position, rotation: orientation };
      this.transforms.publish({
        transforms: [{ header, child_frame_id: this.frames.footprint, transform }],
      });
    }
  }

  health(): Health {
    const distance = SOURCE_WORDS[this.wheels.tracker.source];
    const message = `Distance from ${distance}, heading from ${SOURCE_WORDS[this.headingSource]}.`;
    return { name: 'odometry', level: 'ok', message };
  }

  private overGround({ left, right }: Wheels, track: number): Velocity {
    const { scale } = this.wheels;
    return toVelocity({ left: left * scale, right: right * scale }, track);
  }

  /** The turn since the last update, if the gyro saw all of it. */
  private gyroTurn(
    time: number,
  ): { turn: number; rate: number; source: HeadingSource } | undefined {
    const { imu } = this;
    if (!imu?.isCurrent(time) || !this.context.parameters.get('odom.use_gyro')) {
      this.gyroStretch = -1;
      return undefined;
    }
    const unbroken = imu.stretch === this.gyroStretch;
    const turn = imu.heading - this.gyroHeading;
    this.gyroHeading = imu.heading;
    this.gyroStretch = imu.stretch;
    if (!unbroken) return undefined;
    const gyro = imu.bias.known ? 'gyro' : 'uncalibrated_gyro';
    return { turn, rate: imu.turnRate, source: imu.source === 'wheels' ? 'wheels_and_gyro' : gyro };
  }

  private fillCovariances({ linear, angular }: Velocity): void {
    const { poseCovariance: pose, twistCovariance: twist } = this;
    const { xx, xy, yy, xYaw, yYaw, yawYaw } = this.odometry.covariance;
    pose[0] = xx;
    pose[7] = yy;
    pose[35] = yawYaw;
    pose[1] = pose[6] = xy;
    pose[5] = pose[30] = xYaw;
    pose[11] = pose[31] = yYaw;
    const distanceNoise = DISTANCE_NOISE[this.wheels.tracker.source];
    twist[0] = speedVariance(distanceNoise, linear);
    // It slides sideways as it skids round, by some centimetres per radian.
    twist[7] = speedVariance(distanceNoise, 0) + (0.03 * angular) ** 2;
    twist[35] = speedVariance(TURN_NOISE[this.headingSource], angular);
  }
}
