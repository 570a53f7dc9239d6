import type { Frame } from '../base/waveshare/feedback/quantities';
import { chargeAt } from '../robot/battery';
import { DEGREE, type Vector3 } from '../robot/geometry';

/** A frame for programs, in SI units. What was not measured is left out. */
export function toReadings(frame: Frame): object {
  const travel = frame.wheelTravel;
  return {
    voltage: frame.voltage,
    wheel_speeds: frame.wheelSpeeds,
    wheel_travel: travel && { left: travel.left, right: travel.right },
    acceleration: frame.acceleration,
    angular_velocity: frame.angularVelocity,
    magnetic_field: frame.magneticField,
    attitude: frame.attitude,
    temperature: frame.temperature,
    joints: frame.joints,
    arm_tip: frame.armTip,
  };
}

export function describeBattery(volts: number): string {
  const charge = chargeAt(volts);
  return `${volts.toFixed(2)} V${Number.isNaN(charge) ? '' : `, ${Math.round(charge * 100)} %`}`;
}

/** A frame for people: a text for each thing that it measured. */
export function toRows(frame: Frame): Map<string, string> {
  const rows = new Map<string, string>();
  const add = (name: string, values: number[] | undefined, scale: number, unit: string): void => {
    if (!values?.length) return;
    rows.set(name, `${values.map((value) => (value / scale).toFixed(2)).join(' ')} ${unit}`);
  };
  const axes = (vector?: Vector3): number[] | undefined => vector && [vector.x, vector.y, vector.z];
  const { wheelSpeeds: speeds, wheelTravel: travel, attitude } = frame;

  if (frame.voltage !== undefined) rows.set('battery', describeBattery(frame.voltage));
  add('speed', speeds && [speeds.left, speeds.right], 1, 'm/s');
  add('travel', travel && [travel.left, travel.right], 1, 'm');
  add('accel', axes(frame.acceleration), 1, 'm/s²');
  add('gyro', axes(frame.angularVelocity), DEGREE, '°/s');
  add('compass', axes(frame.magneticField), 1e-6, 'µT');
  add('attitude', attitude && [attitude.roll, attitude.pitch, attitude.yaw ?? NaN], DEGREE, '°');
  for (const [joint, angle] of Object.entries(frame.joints ?? {})) add(joint, [angle], DEGREE, '°');
  return rows;
}
