import type { Wheels } from '../../robot/drive';
import type { Random } from '../random';

type Side = keyof Wheels;

/** Faults of the wiring and the parts. They last until they are changed, through reboots too. */
export interface Faults {
  /** Nothing that the board sends arrives. */
  silent: boolean;
  /** Nothing that the host sends arrives. */
  deaf: boolean;
  /** The host hears itself and nothing else, and the board hears nothing. */
  echoOnly: boolean;
  /** `frozen` repeats the last sample; `garbage` repeats an impossible one. */
  imu: 'ok' | 'frozen' | 'garbage';
  /** The general firmware's filter has diverged, and its yaw prints as `null`. */
  nullYaw: boolean;
  /** Holds both sides still, as `blockedWheels` does one. */
  stalledWheels: boolean;
  blockedWheels: readonly Side[];
  /** Motors whose two leads are exchanged. Their encoders still tell the truth. */
  swappedMotors: readonly Side[];
  /** The wheels turn, but in the air or on ice: the body stays. */
  lifted: boolean;
  /** By bus id. A stalled servo answers but does not move; an absent one does neither. */
  stalledServos: readonly number[];
  absentServos: readonly number[];
  /** The chance, 0 to 1, that a line from the board, or to it, is damaged. */
  corruptTx: number;
  corruptRx: number;
  /** Takes the place of the battery's own voltage. */
  batteryVoltage: number | undefined;
}

export const NO_FAULTS: Readonly<Faults> = {
  silent: false,
  deaf: false,
  echoOnly: false,
  imu: 'ok',
  nullYaw: false,
  stalledWheels: false,
  blockedWheels: [],
  swappedMotors: [],
  lifted: false,
  stalledServos: [],
  absentServos: [],
  corruptTx: 0,
  corruptRx: 0,
  batteryVoltage: undefined,
};

/** Damages each line by chance: a flipped bit, a doubled byte, or a lost head or tail. */
export function corrupt(text: string, chance: number, random: Random): string {
  if (chance === 0) return text;
  return text.replace(/[^\n]+\n?/g, (line) => {
    if (random.uniform() >= chance) return line;
    const at = random.below(line.length);
    const flipped = String.fromCharCode(line.charCodeAt(at) ^ (1 << random.below(8)));
    switch (random.below(4)) {
      case 0:
        return line.slice(0, at) + flipped + line.slice(at + 1);
      case 1:
        return line.slice(0, at + 1) + line.slice(at);
      case 2:
        return line.slice(at + 1);
      default:
        return line.slice(0, at);
    }
  });
}
