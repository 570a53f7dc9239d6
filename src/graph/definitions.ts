import { PLUMBING_TYPES } from './description/plumbing';
import { sourceOf } from './types/sources';

export interface Field {
  name: string;
  /** A primitive such as `float64`, or a full message type. */
  type: string;
  /** The fields of a message type; absent for a primitive. */
  fields?: readonly Field[];
  /** The length of a fixed array, or `sequence`; absent for a single value. */
  array?: number | 'sequence';
  /** The most items of a sequence. Bounds change a type's hash, and not its bytes. */
  mostItems?: number;
  /** The most characters of a string. */
  mostCharacters?: number;
  /** Only numbers and bools have defaults here. */
  default?: number | boolean;
}

const FIELD = /^([\w/]+)(?:<=(\d+))?(?:\[(<=)?(\d*)\])? +(\w+)(?: +(-?[\d.]+|true|false))?$/;
const CONSTANT = /^\w+ +\w+ *=/;
const parsed = new Map<string, readonly Field[]>();

/** The fields of `pkg/msg/Name`, or of a part such as `pkg/srv/Name_Request`. */
export function fieldsOf(type: string): readonly Field[] {
  let fields = parsed.get(type);
  if (!fields) {
    fields = parseFields(PLUMBING_TYPES[type] ?? sourceOf(type), type.split('/')[0] ?? '');
    parsed.set(type, fields);
  }
  return fields;
}

function parseFields(source: string, ownPackage: string): Field[] {
  const lines = source.split(/[;\n]/).map((line) => line.trim());
  return lines
    .filter((line) => line && !CONSTANT.test(line))
    .map((line) => parseField(line, ownPackage));
}

function parseField(line: string, ownPackage: string): Field {
  const [, base, characters, bounded, length, name, fallback] = FIELD.exec(line) ?? [];
  if (!base || !name) throw new TypeError(`Cannot read the field "${line}".`);
  const field: Field = { name, type: base };
  if (/[A-Z]/.test(base)) {
    const short = base.includes('/') ? base : `${ownPackage}/${base}`;
    field.type = short.replace(/^(\w+)\/(\w+)$/, '$1/msg/$2');
    field.fields = fieldsOf(field.type);
  }
  if (length !== undefined) field.array = bounded || length === '' ? 'sequence' : Number(length);
  if (bounded) field.mostItems = Number(length);
  if (characters) field.mostCharacters = Number(characters);
  if (fallback) field.default = base === 'bool' ? /true|1/.test(fallback) : Number(fallback);
  return field;
}
