import type { ParameterTable } from '../parameter';

const LIMIT = { type: 'double', default: 0, min: 0, max: 1000, live: true } as const;
const BRAKING = 'Towards standstill. 0 is the same as the acceleration.';

export const DRIVING_PARAMETERS = {
  'cmd_vel.timeout': {
    type: 'double',
    default: 0.6,
    min: 0.05,
    max: 5,
    unit: 's',
    live: true,
    description: 'The robot stops this long after the last command arrived.',
  },
  'cmd_vel.type': {
    type: 'string',
    default: 'auto',
    choices: ['auto', 'twist', 'stamped'],
    live: true,
    description: 'The type of `cmd_vel` and `cmd_vel_teleop`. `auto` follows their publishers.',
  },
  'limits.linear_speed': { ...LIMIT, unit: 'm/s', description: "0 is the model's top speed." },
  'limits.angular_speed': { ...LIMIT, unit: 'rad/s', description: "0 is the model's top rate." },
  'limits.linear_acceleration': { ...LIMIT, unit: 'm/s²', description: '0 is no ramp.' },
  'limits.angular_acceleration': { ...LIMIT, unit: 'rad/s²', description: '0 is no ramp.' },
  'limits.linear_deceleration': { ...LIMIT, unit: 'm/s²', description: BRAKING },
  'limits.angular_deceleration': { ...LIMIT, unit: 'rad/s²', description: BRAKING },
  'limits.linear_jerk': { ...LIMIT, unit: 'm/s³', description: '0 is no limit.' },
  'limits.angular_jerk': { ...LIMIT, unit: 'rad/s³', description: '0 is no limit.' },
  'wheels.track_multiplier': {
    type: 'double',
    default: 0,
    min: 0,
    max: 5,
    description:
      "Effective track over nominal track; `ugv calibrate` measures it. 0 is the model's estimate.",
  },
  'wheels.compensate_skid': {
    type: 'bool',
    default: false,
    description:
      'Multiply turn commands by the track multiplier on closed-loop boards too, so that the robot turns as fast as asked.',
  },
  'wheels.reversed': {
    type: 'bool',
    default: false,
    description: 'For a Waveshare robot whose motors and encoders both run backwards.',
  },
  'wheels.top_speed': {
    type: 'double',
    default: 0,
    min: 0,
    max: 2,
    unit: 'm/s',
    description: "Wheel speed at full power. 0 is the model's.",
  },
  'wheels.dead_band': {
    type: 'double',
    default: -1,
    min: -1,
    max: 0.9,
    description: "The duty under which open-loop wheels stand. Negative is the model's estimate.",
  },
} as const satisfies ParameterTable;
