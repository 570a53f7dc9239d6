import { fromEuler, GRAVITY, invert, rotate, type Euler, type Vector3 } from '../../robot/geometry';
import type { Random } from '../random';
import type { Motion } from './chassis';

const { cos, exp, sin } = Math;

export interface ImuPhysics {
  /** In rad/s. */
  gyroBias: Vector3;
  /** What the bias gains as the chip warms after power-on, and the time constant of that. */
  gyroWarmUp?: { drift: Vector3; seconds: number };
  /** What the gyro reads for 1 rad/s: 1 by default, and negative for the wrong sign. */
  gyroScale?: number;
  /** How the chip lies in the chassis. By default their axes are the same. */
  imuMounting?: Euler;
  /** Standard deviations, in rad/s, m/s² and µT. */
  gyroNoise: number;
  accelNoise: number;
  magNoise: number;
  /** What the accelerometer reads for 1 g, in g. */
  gravityScale: number;
  /** Whether the accelerometer feels the robot speed up and turn, or gravity alone. */
  feelsDriving: boolean;
}

/** In the chip's axes: m/s², rad/s and µT. */
export interface ImuSample {
  accel: Vector3;
  gyro: Vector3;
  mag: Vector3;
}

const NO_BIAS: Vector3 = { x: 0, y: 0, z: 0 };
const UP: Vector3 = { x: 0, y: 0, z: GRAVITY };
/** North lies along the starting heading. */
const EARTH_FIELD: Vector3 = { x: 30, y: 0, z: -45 };

export function senseMotion(motion: Motion, physics: ImuPhysics, random: Random): ImuSample {
  const { attitude, attitudeRate: rate } = motion;
  const { roll, pitch } = attitude;
  const toChassis = invert(fromEuler(attitude));
  const toChip = physics.imuMounting && invert(fromEuler(physics.imuMounting));
  const read = (value: Vector3, deviation: number, scale = 1, bias = NO_BIAS): Vector3 => {
    const { x, y, z } = toChip ? rotate(toChip, value) : value;
    return {
      x: x * scale + bias.x + random.noise(deviation),
      y: y * scale + bias.y + random.noise(deviation),
      z: z * scale + bias.z + random.noise(deviation),
    };
  };
  const force = rotate(toChassis, UP);
  if (physics.feelsDriving) {
    force.x += motion.acceleration;
    force.y += motion.speed * rate.yaw;
  }
  const turning = {
    x: rate.roll - rate.yaw * sin(pitch),
    y: rate.pitch * cos(roll) + rate.yaw * sin(roll) * cos(pitch),
    z: -rate.pitch * sin(roll) + rate.yaw * cos(roll) * cos(pitch),
  };
  return {
    accel: read(force, physics.accelNoise, physics.gravityScale),
    gyro: read(turning, physics.gyroNoise, physics.gyroScale, biasAt(motion.time, physics)),
    mag: read(rotate(toChassis, EARTH_FIELD), physics.magNoise),
  };
}

function biasAt(time: number, { gyroBias: cold, gyroWarmUp }: ImuPhysics): Vector3 {
  if (!gyroWarmUp) return cold;
  const { x, y, z } = gyroWarmUp.drift;
  const warmth = 1 - exp(-time / gyroWarmUp.seconds);
  return { x: cold.x + x * warmth, y: cold.y + y * warmth, z: cold.z + z * warmth };
}

/** The motion as a slow sensor's filter passes it: the mean between two instants. */
export function meanMotion(before: Motion, after: Motion, seconds: number): Motion {
  return {
    time: after.time,
    attitude: after.attitude,
    attitudeRate: {
      roll: (after.attitude.roll - before.attitude.roll) / seconds,
      pitch: (after.attitude.pitch - before.attitude.pitch) / seconds,
      yaw: (after.attitude.yaw - before.attitude.yaw) / seconds,
    },
    speed: (before.speed + after.speed) / 2,
    acceleration: (after.speed - before.speed) / seconds,
  };
}
