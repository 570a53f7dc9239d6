import type { Floor } from './chassis';

export interface FloorPatches {
  /** The track multipliers of the most slippery patch and of the most gripping one. */
  least: number;
  most: number;
  /** From one to the other, in metres. */
  spacing?: number;
  /** The share by which the multiplier grows with each rad/s of the wheels. */
  perRate?: number;
}

/** A floor whose skid changes with the place, and with how fast the robot turns. */
export function patchyFloor({ least, most, spacing = 1, perRate = 0 }: FloorPatches): Floor {
  return ({ x, y }, rate) => {
    const grip = (1 - Math.cos((Math.PI * x) / spacing) * Math.cos((Math.PI * y) / spacing)) / 2;
    return (least + (most - least) * grip) * (1 + perRate * Math.abs(rate));
  };
}
