import type { ParameterTable } from '../parameter';

/** `ugv doctor` shows the numbers. One that the pad lacks, such as 255, switches the control off. */
const CONTROL = { type: 'integer', default: -1, min: -1, max: 255 } as const;

export const GAMEPAD_PARAMETERS = {
  'gamepad.device': {
    type: 'string',
    default: 'none',
    description: 'A gamepad on the robot: a device such as /dev/input/js0, `auto` or `none`.',
  },
  'gamepad.linear_speed': {
    type: 'double',
    default: 0.25,
    min: -2,
    max: 2,
    unit: 'm/s',
    live: true,
    description: 'At full stick. A negative one reverses the stick.',
  },
  'gamepad.angular_speed': {
    type: 'double',
    default: 1.5,
    min: -10,
    max: 10,
    unit: 'rad/s',
    live: true,
    description: 'The same, for turning.',
  },
  'gamepad.gimbal_speed': {
    type: 'double',
    default: 1,
    min: 0.1,
    max: 4,
    unit: 'rad/s',
    live: true,
    description: 'Of the gimbal, at full stick.',
  },
  'gamepad.turbo': {
    type: 'double',
    default: 2.5,
    min: 1,
    max: 10,
    live: true,
    description: 'What the turbo button multiplies the speeds by. The limits still hold.',
  },
  'gamepad.dead_zone': {
    type: 'double',
    default: 0.1,
    min: 0,
    max: 0.9,
    live: true,
    description: "The share of a stick's travel that counts as centred.",
  },
  'gamepad.axis.linear': { ...CONTROL, description: 'Drives. -1 is the left stick, up and down.' },
  'gamepad.axis.angular': { ...CONTROL, description: 'Turns. -1 is the left stick, sideways.' },
  'gamepad.axis.pan': { ...CONTROL, description: 'Pans. -1 is the right stick, sideways.' },
  'gamepad.axis.tilt': { ...CONTROL, description: 'Tilts. -1 is the right stick, up and down.' },
  'gamepad.button.deadman': { ...CONTROL, description: 'Must be held to drive. -1 is L1.' },
  'gamepad.button.turbo': { ...CONTROL, description: 'Drives faster while held. -1 is R1.' },
  'gamepad.button.stop': { ...CONTROL, description: 'Latches the emergency stop. -1 is B.' },
  'gamepad.button.release': { ...CONTROL, description: 'Held for 1 s, releases it. -1 is Start.' },
  'gamepad.button.chassis_light': { ...CONTROL, description: 'Switches that light. -1 is X.' },
  'gamepad.button.head_light': { ...CONTROL, description: 'Switches that light. -1 is Y.' },
} as const satisfies ParameterTable;
