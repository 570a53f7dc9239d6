import { Refusal } from '../../base';
import type { Values } from './spec';

/** The board's serial buffer holds 256 bytes, and a drive command may share it. */
const LONGEST_LINE = 199;
/** ArduinoJson 6 keeps a command in 256 bytes: 16 for each member, and each string with its end. */
const DOCUMENT_SIZE = 256;
const MEMBER_SIZE = 16;

const STRING_OR_KEY = /("(?:[^"\\]|\\.)*")(\s*:)?/g;

/** Reads a command as typed. No message repeats the text, since it may hold a password. */
export function parseCommand(text: string): { T: number } & Record<string, unknown> {
  let parsed: unknown;
  try {
    parsed = JSON.parse(text);
  } catch {
    throw new Refusal('The command is not valid JSON. Write one object, as in {"T":139}.');
  }
  if (typeof parsed !== 'object' || parsed === null || Array.isArray(parsed)) {
    throw new Refusal('The command must be one JSON object, as in {"T":139}.');
  }
  if (Object.values(parsed).some((value) => typeof value === 'object')) {
    throw new Refusal("A command's values are numbers or text: no null, list or object.");
  }
  const keys = new Set<unknown>();
  for (const [, quoted = '', colon] of text.matchAll(STRING_OR_KEY)) {
    if (!colon) continue;
    const key: unknown = JSON.parse(quoted);
    if (keys.has(key)) throw new Refusal(`The command has the key ${quoted} twice. Keep one.`);
    keys.add(key);
  }
  const { T: given } = parsed as { T?: unknown };
  const T = typeof given === 'string' && /^\s*-?\d+\s*$/.test(given) ? Number(given) : given;
  if (typeof T !== 'number' || !Number.isInteger(T)) {
    throw new Refusal(
      'The command needs "T", in upper case, with a whole number. ' +
        'Without one the board would release every servo.',
    );
  }
  return { ...parsed, T };
}

/** The command as one line without its end, if the board can take it. */
export function toLine(command: Values, longest = LONGEST_LINE): string {
  const line = JSON.stringify(command);
  const strings = Object.entries(command)
    .flat()
    .filter((part) => typeof part === 'string');
  const documentSize = strings.reduce(
    (size, text) => size + Buffer.byteLength(text) + 1,
    MEMBER_SIZE * Object.keys(command).length,
  );
  const excess = Math.max(Buffer.byteLength(line) - longest, documentSize - DOCUMENT_SIZE);
  if (excess > 0) {
    throw new Refusal(
      `The command is too long for the board, which would drop it. Shorten it by ${excess} ` +
        `byte${excess === 1 ? '' : 's'}.`,
    );
  }
  return line;
}
