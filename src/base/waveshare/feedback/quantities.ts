import { ARM_JOINTS } from '../../../robot/arm';
import { wrapAngle, type Vector3 } from '../../../robot/geometry';
import { GIMBAL_JOINTS } from '../../../robot/gimbal';
import type { Feedback } from '../../base';

const axes = (name: string): string[] => [`${name}_x`, `${name}_y`, `${name}_z`];
const JOINTS = [...GIMBAL_JOINTS, ...ARM_JOINTS];
const LOADS = ARM_JOINTS.map((joint) => joint.replace('joint', 'load'));

/** What a mapping may assign a key to. A frame's values are held in an array in this order. */
export const QUANTITIES: readonly string[] = [
  ...['left_speed', 'right_speed', 'left_travel', 'right_travel', 'voltage', 'temperature'],
  ...['roll', 'pitch', 'yaw'],
  ...['acceleration', 'angular_velocity', 'magnetic_field', 'arm_tip'].flatMap(axes),
  ...JOINTS,
  ...LOADS,
];

const at = (quantity: string): number => QUANTITIES.indexOf(quantity);
const SPEEDS = at('left_speed');
const TRAVEL = at('left_travel');
const VOLTAGE = at('voltage');
const TEMPERATURE = at('temperature');
const ATTITUDE = at('roll');
const ACCELERATION = at('acceleration_x');
const ANGULAR_VELOCITY = at('angular_velocity_x');
const MAGNETIC_FIELD = at('magnetic_field_x');
const ARM_TIP = at('arm_tip_x');
const FIRST_JOINT = at('pan_joint');
const FIRST_LOAD = at('arm_base_load');

/** Feedback, with what only this board reports. */
export interface Frame extends Feedback {
  /** °C, of a chip on the board. */
  temperature?: number;
  /** By the firmware's kinematics. */
  armTip?: Vector3;
  /** The servos' own units, by joint name. */
  armLoads?: Record<string, number>;
}

/** Null stands for a part that is there, but has not been read. */
export type Values = readonly (number | null | undefined)[];

export function toFrame(values: Values, travelResolution: number): Frame {
  const [left, right] = [values[SPEEDS], values[SPEEDS + 1]];
  const [leftTravel, rightTravel] = [values[TRAVEL], values[TRAVEL + 1]];
  return {
    wheelSpeeds: left == null || right == null ? undefined : { left, right },
    wheelTravel:
      leftTravel == null || rightTravel == null
        ? undefined
        : { left: leftTravel, right: rightTravel, resolution: travelResolution },
    acceleration: vector(values, ACCELERATION),
    angularVelocity: vector(values, ANGULAR_VELOCITY),
    magneticField: vector(values, MAGNETIC_FIELD),
    attitude: attitude(values),
    imuOnly: undefined,
    imuSquelched: undefined,
    imuSmoothed: undefined,
    voltage: values[VOLTAGE] ?? undefined,
    temperature: values[TEMPERATURE] ?? undefined,
    joints: byName(values, FIRST_JOINT, JOINTS),
    armTip: vector(values, ARM_TIP),
    armLoads: byName(values, FIRST_LOAD, ARM_JOINTS),
  };
}

function vector(values: Values, first: number): Vector3 | undefined {
  const x = values[first];
  const y = values[first + 1];
  const z = values[first + 2];
  return x == null || y == null || z == null ? undefined : { x, y, z };
}

function attitude(values: Values): Feedback['attitude'] {
  const roll = values[ATTITUDE];
  const pitch = values[ATTITUDE + 1];
  const yaw = values[ATTITUDE + 2];
  if (roll == null || pitch == null) return undefined;
  return { roll, pitch, yaw: yaw == null ? undefined : wrapAngle(yaw) };
}

function byName(
  values: Values,
  first: number,
  names: readonly string[],
): Record<string, number> | undefined {
  let found: Record<string, number> | undefined;
  let index = first;
  for (const name of names) {
    const value = values[index++];
    if (value === undefined) continue;
    found ??= {};
    if (value !== null) found[name] = value;
  }
  return found;
}
