import type { Euler } from '../../robot/geometry';
import type { Parameters, ParameterTable } from '../parameter';
import { BOARD_PARAMETERS } from './board';
import { DRIVING_PARAMETERS } from './driving';
import { ESTIMATION_PARAMETERS } from './estimation';
import { GAMEPAD_PARAMETERS } from './gamepad';
import { JETBOT_PARAMETERS } from './jetbot';
import { LIDAR_PARAMETERS } from './lidar';
import { ROS_PARAMETERS } from './ros';
import { SAFETY_PARAMETERS } from './safety';
import { WEB_PARAMETERS } from './web';

/** The one table of the `ugv_base` node. */
export const DRIVER_PARAMETERS = {
  ...BOARD_PARAMETERS,
  ...DRIVING_PARAMETERS,
  ...ESTIMATION_PARAMETERS,
  ...SAFETY_PARAMETERS,
  ...LIDAR_PARAMETERS,
  ...GAMEPAD_PARAMETERS,
  ...ROS_PARAMETERS,
  ...WEB_PARAMETERS,
  ...JETBOT_PARAMETERS,
} as const satisfies ParameterTable;

export type DriverParameters = Parameters<typeof DRIVER_PARAMETERS>;

export function imuMountingOf(parameters: DriverParameters): Euler {
  return {
    roll: parameters.get('imu.mounting.roll'),
    pitch: parameters.get('imu.mounting.pitch'),
    yaw: parameters.get('imu.mounting.yaw'),
  };
}
