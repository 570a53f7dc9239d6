// How far each source of odometry is trusted. All figures are standard deviations, and estimates.
import type { WheelSource } from './wheel-tracker';

export interface Noise {
  /** The error after one metre, or one radian. It grows with the root of the way covered. */
  drift: number;
  /** Of the speed: a floor, and a share of the speed itself. */
  floor: number;
  share: number;
}

export const DISTANCE_NOISE: Record<WheelSource, Noise> = {
  totals: { drift: 0.03, floor: 0.015, share: 0.05 },
  speeds: { drift: 0.08, floor: 0.03, share: 0.1 },
  commanded: { drift: 0.4, floor: 0.15, share: 0.4 },
};

export type HeadingSource = WheelSource | 'gyro' | 'uncalibrated_gyro' | 'wheels_and_gyro';

/** An owner's gyro read 181° for a turn of 192°, and skid made the same track 0.36 to 0.43 m. */
export const TURN_NOISE: Record<HeadingSource, Noise> = {
  gyro: { drift: 0.04, floor: 0.006, share: 0.04 },
  uncalibrated_gyro: { drift: 0.08, floor: 0.02, share: 0.04 },
  wheels_and_gyro: { drift: 0.1, floor: 0.05, share: 0.1 },
  totals: { drift: 0.2, floor: 0.08, share: 0.2 },
  speeds: { drift: 0.25, floor: 0.15, share: 0.25 },
  commanded: { drift: 0.6, floor: 0.5, share: 0.5 },
};

export function speedVariance({ floor, share }: Noise, speed: number): number {
  return floor * floor + (share * speed) ** 2;
}
