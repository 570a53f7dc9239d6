import { FEEDBACK_FRAME, type Field, type Mapping, type Recognition } from './mapping';
import { QUANTITIES, toFrame, type Frame, type Values } from './quantities';

export type Json = Readonly<Record<string, unknown>>;

export type Decoded =
  /** T:1001, or a reply that the dialect's mapping describes. */
  | { kind: 'frame'; type: number; mapping: Mapping; frame: Frame }
  /** A whole T:1001 that no mapping recognises. */
  | { kind: 'unknown_dialect'; keys: string[] }
  /** Any other object with a T: a reply, an echo or a stored line. */
  | { kind: 'json'; type: number; json: Json }
  /** Boot text and the like. It may hold passwords. */
  | { kind: 'text' }
  | { kind: 'broken' };

/** Far beyond anything the firmware measures, and small enough never to overflow a sum. */
const LARGEST_VALUE = 1e9;

/** The firmware's plain text has words in it; what is left of a torn frame has JSON's marks. */
const PLAIN_TEXT = /^(\[.*|[^{}"]*[a-z]{3}[^{}"]*|[-.=\s]*|([0-9A-F]{2}:){5}[0-9A-F]{2})$/is;
// eslint-disable-next-line no-control-regex
const NOISE = /[\x00-\x08\x0e-\x1f\ufffd]/;

/** Turns the lines of one connection into SI values, as the mappings say. Never throws. */
export class Decoder {
  /** The dialect of the latest T:1001. Replies have too few keys to tell theirs. */
  dialect: Mapping | undefined;
  /** Quantities that have shown a value other than their `unread` one. */
  private readonly answered = new Set<number>();

  /** The first mapping that recognises a frame decodes it. */
  constructor(private readonly mappings: readonly Mapping[]) {}

  decode(line: string): Decoded {
    const json = parseObject(line) ?? parseGluedObject(line);
    if (!json) return { kind: PLAIN_TEXT.test(line) && !NOISE.test(line) ? 'text' : 'broken' };
    const type = json.T;
    if (typeof type !== 'number') return { kind: 'name' in json ? 'text' : 'broken' };

    if (type === FEEDBACK_FRAME) {
      const dialect = recognise(this.mappings, json);
      if (!dialect) return { kind: 'unknown_dialect', keys: Object.keys(json) };
      this.dialect = dialect;
    }
    const mapping = this.dialect;
    const fields = mapping?.frames.get(type);
    if (!mapping || !fields) return { kind: 'json', type, json };

    const frame = toFrame(this.read(fields, json), mapping.travelResolution);
    if (mapping.imuSquelched) frame.imuSquelched = true;
    if (mapping.imuSmoothed) frame.imuSmoothed = true;
    return { kind: 'frame', type, mapping, frame };
  }

  private read(fields: readonly Field[], json: Json): Values {
    const values = new Array<Values[number]>(QUANTITIES.length);
    for (const field of fields) {
      const raw = json[field.key];
      // NaN arrives as null, and from one firmware as "null".
      if (typeof raw !== 'number' || Math.abs(raw) > LARGEST_VALUE) continue;
      if (field.when !== undefined && !(field.when in json)) continue;
      if (field.unless !== undefined && field.unless in json) continue;
      if (field.unread !== undefined) {
        // The same value is also the end of a servo's travel, so it counts once others were seen.
        if (Math.abs(raw - field.unread) > 1e-3) this.answered.add(field.quantity);
      }
      const isUnread = field.unread !== undefined && !this.answered.has(field.quantity);
      values[field.quantity] = isUnread ? null : raw * field.factor + field.offset;
    }
    return values;
  }
}

function parseObject(text: string): Json | undefined {
  if (!text.startsWith('{')) return undefined;
  try {
    return JSON.parse(text) as Json;
  } catch {
    return undefined;
  }
}

/** The T:405 reply has no line end, and neither has noise, so a whole frame may follow them. */
function parseGluedObject(line: string): Json | undefined {
  const start = line.lastIndexOf('{"T":1001,');
  return start > 0 && !line.startsWith('[') ? parseObject(line.slice(start)) : undefined;
}

function recognise(mappings: readonly Mapping[], json: Json): Mapping | undefined {
  for (const mapping of mappings) {
    for (const rule of mapping.recognise) if (holds(rule, json)) return mapping;
  }
  return undefined;
}

function holds({ has, lacks, order, above, below }: Recognition, json: Json): boolean {
  for (const key of has) if (json[key] === undefined) return false;
  for (const key of lacks) if (json[key] !== undefined) return false;
  for (const [key, bound] of above) if (!(numberAt(json, key) > bound)) return false;
  for (const [key, bound] of below) if (!(numberAt(json, key) < bound)) return false;
  if (order.length === 0) return true;
  const found = Object.keys(json).filter((key) => order.includes(key));
  return order.every((key, index) => found[index] === key);
}

function numberAt(json: Json, key: string): number {
  const value = json[key];
  return typeof value === 'number' ? value : NaN;
}
