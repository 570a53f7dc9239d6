import type { Feedback, Health } from '../base/base';
import { imuMountingOf } from '../config/table/driver';
import { STREAM, type Publisher } from '../graph/graph';
import type { Header, Messages, Time } from '../graph/messages';
import { fromEuler, scaled, type Quaternion, type Vector3 } from '../robot/geometry';
import { ImuEstimator, type Motion } from '../robot/imu-estimator';
import { frameName, type NodeContext } from './context';
import { KeptBias, POWER_CYCLE } from './kept-bias';

type ImuMessage = Messages['sensor_msgs/msg/Imu'];

const ZERO: Vector3 = { x: 0, y: 0, z: 0 };
const IDENTITY: Quaternion = { x: 0, y: 0, z: 0, w: 1 };
const diagonal = (x: number, y = x, z = x): number[] => [x, 0, 0, 0, y, 0, 0, 0, z];
/** How an Imu marks a quantity that it does not have. */
const ABSENT = diagonal(-1, 0, 0);
/** Gravity gives the tilt to about 2°. Yaw is relative to the start, and drifts. */
const LEVELLED = diagonal(0.001, 0.001, 0.01);
const GYRO_ONLY = diagonal(0.1, 0.1, 0.01);
const BY_FIRMWARE = diagonal(0.01, 0.01, 0.1);
/** Yaw is spread evenly over the circle. */
const WITHOUT_YAW = diagonal(0.01, 0.01, Math.PI ** 2 / 3);

const MISSING_AFTER = 2;
/** One hard bump can look implausible. */
const FAULT_AFTER_SAMPLES = 3;
const RESTART_CURE = 'Odometry steers by the wheels meanwhile. Switch the robot off and on.';

/** `imu`, `imu/data_raw` and `imu/mag`. */
export class ImuTopics {
  readonly estimator: ImuEstimator;
  readonly keptBias: KeptBias;
  private readonly filtered: Publisher<ImuMessage>;
  private readonly raw: Publisher<ImuMessage>;
  private readonly compass: Publisher<Messages['sensor_msgs/msg/MagneticField']>;
  private readonly frame: string;
  private readonly covariances: Record<'rate' | 'acceleration' | 'field', number[]>;
  private sampledAt = -Infinity;
  private faultySamples = 0;

  constructor(private readonly context: NodeContext) {
    const { base, graph, parameters } = context;
    this.estimator = new ImuEstimator(imuMountingOf(parameters), parameters.get('imu.gyro_scale'));
    this.keptBias = new KeptBias(context, this.estimator);
    // The board may have lost its power, and some firmware trims the gyro anew at each boot.
    base.on('disconnected', () => this.estimator.bias.doubt(POWER_CYCLE));
    this.filtered = graph.advertise('imu', 'sensor_msgs/msg/Imu', STREAM);
    this.raw = graph.advertise('imu/data_raw', 'sensor_msgs/msg/Imu', STREAM);
    this.compass = graph.advertise('imu/mag', 'sensor_msgs/msg/MagneticField', STREAM);
    this.frame = frameName(context, 'imu_link');
    this.covariances = {
      rate: diagonal(parameters.get('imu.angular_velocity_stddev') ** 2),
      acceleration: diagonal(parameters.get('imu.linear_acceleration_stddev') ** 2),
      field: diagonal(parameters.get('imu.magnetic_field_stddev') ** 2),
    };
  }

  update(feedback: Feedback, motion: Motion, time: number, stamp: Time): void {
    const { angularVelocity, acceleration, attitude, magneticField, imuSquelched, imuSmoothed } =
      feedback;
    const header = { stamp, frame_id: this.frame };
    if (!angularVelocity) {
      // The firmware's own angles are poor, and serve only where it gives nothing else.
      if (attitude && time - this.sampledAt > MISSING_AFTER) this.publishAttitude(header, attitude);
      return;
    }

    const { estimator } = this;
    this.sampledAt = time;
    const sample = { angularVelocity, acceleration, attitude, imuSquelched, imuSmoothed };
    const message: ImuMessage = {
      header,
      orientation: IDENTITY,
      orientation_covariance: ABSENT,
      angular_velocity: scaled(angularVelocity, estimator.scale),
      angular_velocity_covariance: this.covariances.rate,
      linear_acceleration: acceleration ?? ZERO,
      linear_acceleration_covariance: acceleration ? this.covariances.acceleration : ABSENT,
    };
    estimator.update(sample, time, motion, () => {
      if (this.raw.hasSubscribers()) this.raw.publish(message);
    });
    this.faultySamples = estimator.fault ? this.faultySamples + 1 : 0;
    if (estimator.fault) return;

    if (this.filtered.hasSubscribers()) {
      message.orientation = estimator.chipOrientation;
      message.orientation_covariance = estimator.levelled ? LEVELLED : GYRO_ONLY;
      message.angular_velocity = estimator.rate;
      this.filtered.publish(message);
    }
    if (magneticField && this.compass.hasSubscribers()) {
      this.compass.publish({
        header,
        magnetic_field: magneticField,
        magnetic_field_covariance: this.covariances.field,
      });
    }
    this.keptBias.update(time);
  }

  health(): Health {
    const { fault, bias } = this.estimator;
    const { x, y, z } = bias.value;
    const values = { gyro_bias: [x, y, z].map((rate) => rate.toFixed(4)).join(' ') };
    const say = (level: Health['level'], message: string): Health => {
      return { name: 'imu', level, message, values };
    };
    if (this.context.clock.now() - this.sampledAt > MISSING_AFTER) {
      return say('warn', 'No gyro data arrives, so odometry steers by the wheels.');
    }
    if (this.faultySamples >= FAULT_AFTER_SAMPLES) {
      const what = fault === 'frozen' ? 'is frozen on one sample' : 'reports implausible values';
      return say('error', `The IMU ${what}. ${RESTART_CURE}`);
    }
    return say('ok', bias.known ? 'Healthy.' : 'Waiting to stand still, to learn the gyro bias.');
  }

  private publishAttitude(header: Header, attitude: NonNullable<Feedback['attitude']>): void {
    if (!this.filtered.hasSubscribers()) return;
    this.filtered.publish({
      header,
      orientation: fromEuler({ ...attitude, yaw: attitude.yaw ?? 0 }),
      orientation_covariance: attitude.yaw === undefined ? WITHOUT_YAW : BY_FIRMWARE,
      angular_velocity: ZERO,
      angular_velocity_covariance: ABSENT,
      linear_acceleration: ZERO,
      linear_acceleration_covariance: ABSENT,
    });
  }
}
