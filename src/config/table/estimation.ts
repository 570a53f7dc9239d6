import type { ParameterTable } from '../parameter';

const MOUNTING = { type: 'double', default: 0, min: -6.3, max: 6.3, unit: 'rad' } as const;
const SCALE = { type: 'double', default: 1, min: 0.5, max: 2 } as const;
const NOISE = { type: 'double', min: 1e-9, max: 10 } as const;
const VOLTAGE = { type: 'double', min: 6, max: 13, unit: 'V', live: true } as const;

export const ESTIMATION_PARAMETERS = {
  'odom.publish_tf': {
    type: 'bool',
    default: true,
    live: true,
    description: 'Publish `odom` to `base_footprint`. Off where an EKF does.',
  },
  'odom.use_gyro': {
    type: 'bool',
    default: true,
    live: true,
    description: 'Take the heading from the gyro while it is healthy. Off is wheels only.',
  },
  'wheels.follow_gyro': {
    type: 'bool',
    default: false,
    live: true,
    description:
      'Steer by the gyro, so that the robot turns as fast as asked on any floor, and holds a straight line.',
  },
  'wheels.distance_scale': {
    ...SCALE,
    description:
      'Multiplies the distance that the wheels report; `ugv calibrate --guided` measures it.',
  },
  'imu.gyro_scale': {
    ...SCALE,
    description: 'Multiplies the rate that the gyro reports; `ugv calibrate --guided` measures it.',
  },
  'description.publish': {
    type: 'bool',
    default: true,
    description:
      "Publish `robot_description` and the robot's own transforms. Off where robot_state_publisher does.",
  },
  'imu.mounting.roll': { ...MOUNTING, description: 'Roll of the IMU chip in `base_link`.' },
  'imu.mounting.pitch': { ...MOUNTING, description: 'Pitch of the IMU chip in `base_link`.' },
  'imu.mounting.yaw': { ...MOUNTING, description: 'Yaw of the IMU chip in `base_link`.' },
  'imu.angular_velocity_stddev': {
    ...NOISE,
    default: 0.005,
    unit: 'rad/s',
    description: 'Gyro noise, for the covariances.',
  },
  'imu.linear_acceleration_stddev': {
    ...NOISE,
    default: 0.06,
    unit: 'm/s²',
    description: 'Accelerometer noise, for the covariances.',
  },
  'imu.magnetic_field_stddev': {
    ...NOISE,
    default: 1e-6,
    unit: 'T',
    description: 'Compass noise, for the covariances.',
  },
  'battery.low_voltage': { ...VOLTAGE, default: 10.5, description: 'Warn under this.' },
  'battery.critical_voltage': { ...VOLTAGE, default: 9.6, description: 'An error under this.' },
} as const satisfies ParameterTable;
