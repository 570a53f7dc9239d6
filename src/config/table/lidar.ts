import type { LidarMounting } from '../../robot/description/bodies';
import { lidarView, type LidarView } from '../../robot/lidar-view';
import { MODELS, type ModelName, type RobotModel } from '../../robot/models';
import type { Parameters, ParameterTable } from '../parameter';

const PLACE = { type: 'double', default: NaN, min: -2, max: 2, unit: 'm' } as const;
const ANGLE = { min: -6.3, max: 6.3, unit: 'rad' } as const;
const UNLESS_SET = "Not set, it is the model's.";

export const LIDAR_PARAMETERS = {
  'lidar.port': {
    type: 'string',
    default: 'none',
    description:
      'The serial device of an LD06, LD19, D500 or STL-27L. `auto` listens to the USB adapters.',
    check: (port) => (port === '' ? 'name a device, or write auto or none' : undefined),
  },
  'lidar.baud_rate': {
    type: 'integer',
    default: 0,
    min: 0,
    max: 4000000,
    unit: 'baud',
    description: '0 tries 230400, and the 921600 of the STL-27L.',
    check: (rate) => (rate > 0 && rate < 9600 ? 'use 230400, 921600, or 0 for both' : undefined),
  },
  'lidar.beams': {
    type: 'integer',
    default: 0,
    min: 0,
    max: 2160,
    description: 'The length of `scan`. 0 is 360, and 1440 for the STL-27L.',
    check: (beams) => (beams > 0 && beams < 90 ? 'use 90 or more, or 0' : undefined),
  },
  'lidar.mounting.x': {
    ...PLACE,
    description: `\`lidar_link\` ahead of \`base_footprint\`. ${UNLESS_SET}`,
  },
  'lidar.mounting.y': { ...PLACE, description: `To the left of it. ${UNLESS_SET}` },
  'lidar.mounting.z': { ...PLACE, description: `The beam above the floor. ${UNLESS_SET}` },
  'lidar.mounting.yaw': {
    ...PLACE,
    ...ANGLE,
    description: `From the robot's nose to the lidar's zero, anticlockwise. ${UNLESS_SET} In the kits that is 1.571: the lidar faces left.`,
  },
  'lidar.blanked': {
    type: 'double_array',
    default: [],
    ...ANGLE,
    description:
      "Sectors to ignore, as pairs of bearings from the robot's nose, each running anticlockwise. Empty is the model's: the rear 90° in the kits. `[0.0, 0.0]` is none.",
    check: (bearings) =>
      bearings.length % 2 === 0 ? undefined : 'give two bearings a sector, as in [2.36, -2.36]',
  },
  'guard.enabled': {
    type: 'bool',
    default: false,
    live: true,
    description:
      'Slow and stop ahead of what the lidar or `scan` shows. Without a scan the robot does not drive forward.',
  },
  'guard.margin': {
    type: 'double',
    default: 0.1,
    min: 0.04,
    max: 1,
    unit: 'm',
    live: true,
    description: 'How far short of an obstacle the robot stops.',
  },
  'guard.deceleration': {
    type: 'double',
    default: 3,
    min: 0.1,
    max: 10,
    unit: 'm/s²',
    live: true,
    description: 'The braking that the tyres can give. Lower it for a load or a slippery floor.',
  },
  'guard.blind_speed': {
    type: 'double',
    default: 0.15,
    min: 0,
    max: 2,
    unit: 'm/s',
    live: true,
    description: 'The limit in a direction that the lidar cannot see, such as backwards.',
  },
  'simulator.lidar': {
    type: 'string',
    default: 'd500',
    choices: ['ld06', 'd500', 'stl27l'],
    description: 'The lidar that `simulator.scan` simulates.',
  },
} as const satisfies ParameterTable;

export type LidarParameters = Parameters<typeof LIDAR_PARAMETERS>;

/** Until a board has said which model it is, the commonest kit's figures serve. */
export function presumedModel(name: ModelName | 'auto'): RobotModel {
  return MODELS[name === 'auto' ? 'ugv_rover' : name];
}

export function lidarViewOf(parameters: LidarParameters, model: RobotModel): LidarView {
  const mounting: Partial<LidarMounting> = {};
  for (const axis of ['x', 'y', 'z', 'yaw'] as const) {
    const value = parameters.get(`lidar.mounting.${axis}`);
    if (!Number.isNaN(value)) mounting[axis] = value;
  }
  return lidarView(model, { mounting, blanked: parameters.get('lidar.blanked') });
}
