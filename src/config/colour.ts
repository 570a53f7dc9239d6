export const COLOUR_NAMES: Readonly<Record<string, string>> = {
  red: 'ff0000',
  orange: 'ff7000',
  yellow: 'ffe800',
  green: '10e040',
  blue: '0060ff',
  purple: '9020e0',
  pink: 'ff50b0',
  black: '000000',
  white: 'ffffff',
};

/** Reads a name, or six hexadecimal digits with or without `#`. */
export function parseColour(text: string): [red: number, green: number, blue: number] | undefined {
  const name = text.trim().toLowerCase();
  const digits =
    /^#?([\da-f]{6})$/.exec(name)?.[1] ?? new Map(Object.entries(COLOUR_NAMES)).get(name);
  if (digits === undefined) return undefined;
  const value = parseInt(digits, 16);
  return [value >> 16, (value >> 8) & 255, value & 255];
}
