import { parseColour } from '../../config/colour';

/** Says whether the pixel at a byte offset has the colour. */
export type ColourMatch = (pixels: Uint8Array, offset: number) => boolean;

const LEVELS = 32;
const BLACK_VALUE = 0.25;
const GREY_SATURATION = 0.2;

/** Hue in degrees; saturation and value from 0 to 1. */
function toHsv(red: number, green: number, blue: number): [number, number, number] {
  const high = Math.max(red, green, blue);
  const span = high - Math.min(red, green, blue);
  let sixths = 4 + (red - green) / span;
  if (high === red) sixths = 6 + (green - blue) / span;
  else if (high === green) sixths = 2 + (blue - red) / span;
  return [span ? (sixths * 60) % 360 : 0, high && span / high, high / 255];
}

/** A hue outlasts shade and glare. Black, grey and white have none, so their brightness counts. */
function ruleFor(colour: string, tolerance: number): (...hsv: [number, number, number]) => boolean {
  const [hue, saturation, value] = toHsv(...(parseColour(colour) ?? [0, 0, 0]));
  if (value < BLACK_VALUE) return (_h, _s, v) => v < Math.max(BLACK_VALUE, value + 0.1);
  if (saturation < GREY_SATURATION) {
    return (_h, s, v) => s < GREY_SATURATION + 0.05 && Math.abs(v - value) < 0.22;
  }
  return (h, s, v) =>
    180 - Math.abs(180 - Math.abs(h - hue)) <= tolerance &&
    s >= 0.55 * saturation &&
    v >= Math.max(0.15, 0.3 * value);
}

/** Answers a function that makes a colour's lookup table, and keeps it until the colour changes. */
export function createColourMatcher(): (colour: string, tolerance: number) => ColourMatch {
  const table = new Uint8Array(LEVELS ** 3);
  const match: ColourMatch = (pixels, offset) =>
    table[
      (((pixels[offset] as number) >> 3) << 10) |
        (((pixels[offset + 1] as number) >> 3) << 5) |
        ((pixels[offset + 2] as number) >> 3)
    ] === 1;
  let madeFor = '';
  return (colour, tolerance) => {
    if (madeFor === `${colour} ${tolerance}`) return match;
    madeFor = `${colour} ${tolerance}`;
    const fits = ruleFor(colour, tolerance);
    const level = (bits: number): number => (bits % LEVELS) * 8 + 4;
    for (let index = 0; index < table.length; index++) {
      table[index] = Number(fits(...toHsv(level(index >> 10), level(index >> 5), level(index))));
    }
    return match;
  };
}
