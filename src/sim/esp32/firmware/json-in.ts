import { toBytes } from '../uart';

type Value = string | number | boolean | null | Map<string, Value>;

/** ArduinoJson 6 keeps a command in a fixed pool: a slot per member, and each string once. */
const POOL_BYTES = 256;
const SLOT_BYTES = 16;
const DEEPEST = 10;

const QUOTED = /"(?:[^"\\]|\\[^])*"|'(?:[^'\\]|\\[^])*'/y;
const BARE_KEY = /\w+/y;
const WORD = /true|false|null/y;
const NUMBER = /[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?/y;
const ESCAPES: Partial<Record<string, string>> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t' };

/** A parsed command, read with the firmware's forgiving conversions. */
export class Command {
  /** `strings` are its keys and texts as they lie in the pool. */
  constructor(
    private readonly members: ReadonlyMap<string, Value>,
    readonly strings: readonly string[],
  ) {}

  has(key: string): boolean {
    return this.members.has(key);
  }

  isNumber(key: string): boolean {
    return typeof this.members.get(key) === 'number';
  }

  /** A numeric string counts as its number, and anything unusable as 0. */
  number(key: string): number {
    const value = this.members.get(key);
    return typeof value === 'number' ? value : Number(value) || 0;
  }

  /** A value that does not fit the type becomes 0. */
  integer(key: string, low = -(2 ** 31), high = 2 ** 31 - 1): number {
    const value = this.number(key);
    return value >= low && value <= high ? value | 0 : 0;
  }

  byte(key: string): number {
    return this.integer(key, 0, 255);
  }

  /** Any string is on, even "0". */
  flag(key: string): boolean {
    const value = this.members.get(key);
    return typeof value === 'string' || Boolean(value);
  }

  text(key: string): string {
    const value = this.members.get(key) ?? null;
    return typeof value === 'object' ? 'null' : String(value);
  }
}

/**
 * Reads the first value of a line and ignores the rest. A value that is no object gives a command
 * without members, and so T:0. Answers undefined for a line that the firmware drops.
 */
export function parseCommand(line: string, capacity = POOL_BYTES): Command | undefined {
  const reader = new Reader(line, capacity);
  const value = reader.value(0);
  if (value === undefined || reader.room < 0) return undefined;
  return new Command(typeof value === 'object' && value ? value : new Map(), reader.strings);
}

class Reader {
  private at = 0;
  readonly strings: string[] = [];

  constructor(
    private readonly line: string,
    public room: number,
  ) {}

  value(depth: number): Value | undefined {
    if (this.skip('{')) return this.collection('}', depth);
    if (this.skip('[')) return this.collection(']', depth);
    const number = this.match(NUMBER);
    if (number !== undefined) return +number;
    const word = this.match(WORD);
    if (word !== undefined) return word === 'null' ? null : word === 'true';
    return this.keep(this.quoted());
  }

  /** No command takes an array, so its elements are only checked and counted. */
  private collection(end: '}' | ']', depth: number): Value | undefined {
    const members = new Map<string, Value>();
    if (depth >= DEEPEST) return undefined;
    if (this.skip(end)) return members;
    do {
      const key = end === '}' ? this.key() : '';
      const value = key === undefined ? undefined : this.value(depth + 1);
      this.room -= SLOT_BYTES;
      if (key === undefined || value === undefined || this.room < 0) return undefined;
      members.set(key, value);
    } while (this.skip(','));
    return this.skip(end) ? members : undefined;
  }

  private key(): string | undefined {
    this.skipSpace();
    const key = this.keep(this.quoted() ?? this.match(BARE_KEY));
    return this.skip(':') ? key : undefined;
  }

  private quoted(): string | undefined {
    const text = this.match(QUOTED)?.slice(1, -1);
    return text?.includes('\\') ? unescaped(text) : text;
  }

  private keep(text: string | undefined): string | undefined {
    if (text !== undefined && !this.strings.includes(text)) {
      this.strings.push(text);
      this.room -= text.length + 1;
    }
    return text;
  }

  private skip(mark: string): boolean {
    this.skipSpace();
    if (this.line[this.at] !== mark) return false;
    this.at++;
    return true;
  }

  private skipSpace(): void {
    while (' \t\r\n'.includes(this.line[this.at] ?? 'end')) this.at++;
  }

  private match(pattern: RegExp): string | undefined {
    const start = (pattern.lastIndex = this.at);
    if (!pattern.test(this.line)) return undefined;
    this.at = pattern.lastIndex;
    return this.line.slice(start, this.at);
  }
}

/** Undefined if an escape is not one of JSON's. */
function unescaped(text: string): string | undefined {
  if (!/^(?:[^\\]|\\["'\\/bfnrt]|\\u[\da-fA-F]{4})*$/.test(text)) return undefined;
  return text.replace(/(?:\\u.{4})+|\\(.)/g, (codes, letter?: string) =>
    letter ? (ESCAPES[letter] ?? letter) : toBytes(JSON.parse(`"${codes}"`) as string),
  );
}
