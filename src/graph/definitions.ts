import { sourceOf } from './types/sources';

export interface Field {
  name: string;
  /** A primitive such as `float64`, or a full message type. */
  type: string;
  /** The fields of a message type; absent for a primitive. */
  fields?: readonly Field[];
  /** The length of a fixed array, or `sequence`; absent for a single value. */
  array?: number | 'sequence';
  /** Only numbers have defaults here. */
  default?: number;
}

const parsed = new Map<string, readonly Field[]>();

/** The fields of `pkg/msg/Name`, or of a part such as `pkg/srv/Name_Request`. */
export function fieldsOf(type: string): readonly Field[] {
  let fields = parsed.get(type);
  if (!fields) parsed.set(type, (fields = parseFields(sourceOf(type), type.split('/')[0] ?? '')));
  return fields;
}

function parseFields(source: string, ownPackage: string): Field[] {
  const lines = source.split(/[;\n]/).filter((line) => line.trim());
  return lines.map((line) => {
    const [, base, length, name, fallback] =
      /^\s*([\w/]+)(?:\[(\d*)\])? (\w+)(?: (-?[\d.]+))?\s*$/.exec(line) ?? [];
    if (!base || !name) throw new TypeError(`Cannot read the field "${line.trim()}".`);
    const field: Field = { name, type: base };
    if (/[A-Z]/.test(base)) {
      const short = base.includes('/') ? base : `${ownPackage}/${base}`;
      field.type = short.replace(/^(\w+)\/(\w+)$/, '$1/msg/$2');
      field.fields = fieldsOf(field.type);
    }
    if (length !== undefined) field.array = length === '' ? 'sequence' : Number(length);
    if (fallback !== undefined) field.default = Number(fallback);
    return field;
  });
}
