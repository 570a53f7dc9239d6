// Pads number their controls differently, but the kernel knows most of them by name.
import { arch } from 'node:os';

export const AXES = ['linear', 'angular', 'pan', 'tilt'] as const;
export const BUTTONS = [
  'deadman',
  'turbo',
  'stop',
  'release',
  'chassis_light',
  'head_light',
] as const;
export type Axis = (typeof AXES)[number];
export type Button = (typeof BUTTONS)[number];
/** The number of each control, or -1 where the pad has none. */
export type Layout = Record<Axis | Button, number>;

// Linux's input event codes.
const ABS = { X: 0, Y: 1, Z: 2, RX: 3, RY: 4, RZ: 5 };
const BTN = { MISC: 0x100, JOYSTICK: 0x120, DIGI: 0x140 };
const PAD_BUTTONS = { B: 0x131, X: 0x133, Y: 0x134, TL: 0x136, TR: 0x137, START: 0x13b };

/** For a pad whose controls have no names. */
export const XBOX_LAYOUT: Layout = {
  ...{ angular: 0, linear: 1, pan: 3, tilt: 4 },
  ...{ stop: 1, chassis_light: 2, head_light: 3, deadman: 4, turbo: 5, release: 7 },
};

/** The codes in one of a device's capability files: words in hex, the highest first. */
export function codesOf(bitmap: string): number[] {
  // The kernel prints words as long as those of the program that reads them.
  const wordBits = arch().includes('64') ? 64 : 32;
  const words = (bitmap.match(/[\da-f]+/g) ?? []).reverse();
  return words.flatMap((word, index) =>
    Array.from({ length: wordBits }, (_, bit) => bit)
      .filter((bit) => (BigInt(`0x${word}`) >> BigInt(bit)) & 1n)
      .map((bit) => index * wordBits + bit),
  );
}

/** Mice, touch screens and accelerometers can have a joystick device too. */
export function isGamepad(keys: readonly number[]): boolean {
  return keys.some((code) => code >= BTN.JOYSTICK && code < BTN.DIGI);
}

export function usualLayout(axes: readonly number[], keys: readonly number[]): Layout {
  // The joystick interface counts in the order of the codes, with the miscellaneous buttons last.
  const buttons = [
    ...keys.filter((code) => code >= BTN.JOYSTICK),
    ...keys.filter((code) => code >= BTN.MISC && code < BTN.JOYSTICK),
  ];
  // Where there are both pairs, Z and RZ are the triggers.
  const [pan, tilt] = axes.includes(ABS.RY) ? [ABS.RX, ABS.RY] : [ABS.Z, ABS.RZ];
  const sticks = {
    angular: axes.indexOf(ABS.X),
    linear: axes.indexOf(ABS.Y),
    pan: axes.indexOf(pan),
    tilt: axes.indexOf(tilt),
  };
  if (!keys.includes(PAD_BUTTONS.TL)) return { ...XBOX_LAYOUT, ...(axes.length > 0 && sticks) };
  return {
    ...sticks,
    deadman: buttons.indexOf(PAD_BUTTONS.TL),
    turbo: buttons.indexOf(PAD_BUTTONS.TR),
    stop: buttons.indexOf(PAD_BUTTONS.B),
    release: buttons.indexOf(PAD_BUTTONS.START),
    chassis_light: buttons.indexOf(PAD_BUTTONS.X),
    head_light: buttons.indexOf(PAD_BUTTONS.Y),
  };
}
