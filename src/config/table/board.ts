import { MODEL_NAMES, MODULE_NAMES } from '../../robot/models';
import type { ParameterTable } from '../parameter';

export const BOARD_PARAMETERS = {
  model: {
    type: 'string',
    default: 'auto',
    choices: ['auto', ...MODEL_NAMES],
    description: 'The robot. `auto` asks a Waveshare board what it has stored.',
  },
  module: {
    type: 'string',
    default: 'auto',
    choices: ['auto', ...MODULE_NAMES],
    description: 'What is fitted on top. `auto` keeps what the board has.',
  },
  port: {
    type: 'string',
    default: 'auto',
    description: "The serial device. `auto` tries the host's usual UART, then USB adapters.",
  },
  baud_rate: {
    type: 'integer',
    default: 115200,
    min: 9600,
    max: 4000000,
    unit: 'baud',
    description: 'Stock firmware uses 115200.',
  },
  heartbeat_timeout: {
    type: 'double',
    default: 0.5,
    min: 0.2,
    max: 3,
    unit: 's',
    description: 'How long the wheels keep turning once the driver is gone.',
  },
  feedback_rate: {
    type: 'double',
    default: 20,
    min: 10,
    max: 1000,
    unit: 'Hz',
    description: 'Frames to ask of a Waveshare board. At 115200 baud it manages 38 to 155.',
  },
  on_connect: {
    type: 'string_array',
    default: [],
    description: 'JSON commands sent after every connect, under the rules of `board/command`.',
  },
  msg_mappings: {
    type: 'string_array',
    default: [],
    description: 'Your own feedback mapping files, or folders of them. They are tried first.',
  },
  'arm.mode': {
    type: 'string',
    default: 'gripper',
    choices: ['gripper', 'wrist'],
    description: "How the arm's last joint is built.",
  },
  sim: { type: 'bool', default: false, description: 'Drive a simulated robot.' },
  'simulator.firmware': {
    type: 'string',
    default: 'auto',
    choices: ['auto', 'ros', 'general'],
    description: "The simulated board's firmware family. `auto` is the one the model ships with.",
  },
  'simulator.scan': {
    type: 'bool',
    default: false,
    description:
      'Put the simulated robot in a room whose walls stop it, with a lidar that gives `scan`.',
  },
} as const satisfies ParameterTable;
