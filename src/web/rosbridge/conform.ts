// A client's JSON as a message: checked against the type, with what is missing filled in.
import { fieldsOf, type Field } from '../../graph/definitions';
import { STANDARD_TYPES } from '../../graph/types/standard';
import { isRecord } from './json';
import { Refusal } from './request';

const INTEGER_RANGES: Readonly<Record<string, readonly [number, number]>> = {
  byte: [0, 255],
  uint8: [0, 255],
  int8: [-128, 127],
  uint16: [0, 65535],
  int32: [-(2 ** 31), 2 ** 31 - 1],
  uint32: [0, 2 ** 32 - 1],
};

/** What a ROS 1 header has in place of, or besides, ROS 2's fields. roslib and Foxglove send it. */
const ROS_1_FIELDS: Readonly<Record<string, readonly string[]>> = {
  'std_msgs/msg/Header': ['seq'],
  'builtin_interfaces/msg/Time': ['secs', 'nsecs', 'nsec'],
};

export function isKnownMessage(type: string): boolean {
  return type.includes('/msg/') && Object.hasOwn(STANDARD_TYPES, type);
}

export function conformMessage(type: string, message: unknown): unknown {
  return conformFields(type, message, 'msg');
}

/** rosbridge takes arguments by name, or as a list in the order of the fields. */
export function conformArguments(type: string, args: unknown): unknown {
  if (!Array.isArray(args)) return conformFields(type, args ?? {}, 'args');
  const names = fieldsOf(type).map(({ name }) => name);
  if (args.length > names.length) throw new Refusal(`args has more than ${names.length} items.`);
  return conformFields(type, Object.fromEntries(names.map((name, i) => [name, args[i]])), 'args');
}

function conformFields(type: string, value: unknown, path: string): Record<string, unknown> {
  if (!isRecord(value)) throw new Refusal(`${path} must be an object.`);
  const fields = fieldsOf(type);
  const names = fields.map(({ name }) => name);
  const known = [...names, ...(ROS_1_FIELDS[type] ?? [])];
  const unknown = Object.keys(value).find((key) => !known.includes(key));
  if (unknown !== undefined) {
    const cure = names.length > 0 ? `It has ${names.join(', ')}.` : 'It has none.';
    throw new Refusal(`${path} has no field "${unknown.slice(0, 64)}". ${cure}`);
  }
  return Object.fromEntries(
    fields.map((field) => [
      field.name,
      conformField(field, value[field.name], `${path}.${field.name}`),
    ]),
  );
}

function conformField(field: Field, value: unknown, path: string): unknown {
  const { array } = field;
  if (array === undefined) return conformItem(field, value, path);
  const given =
    typeof value === 'string' && field.type === 'uint8' ? [...Buffer.from(value, 'base64')] : value;
  const items: unknown = given ?? Array.from({ length: array === 'sequence' ? 0 : array });
  if (!Array.isArray(items) || (array !== 'sequence' && items.length !== array)) {
    throw new Refusal(`${path} must be a list${array === 'sequence' ? '' : ` of ${array}`}.`);
  }
  return items.map((item, index) => conformItem(field, item, `${path}[${index}]`));
}

/** Only `undefined` is missing. JavaScript writes NaN as null, which must not pass for a zero. */
function conformItem(
  { type, fields, default: fallback }: Field,
  value: unknown,
  path: string,
): unknown {
  if (fields) return conformFields(type, value === undefined ? {} : value, path);
  if (type === 'string') return checked(value, '', typeof value === 'string', path, 'text');
  if (type === 'bool')
    return checked(value, false, typeof value === 'boolean', path, 'true or false');
  if (type.endsWith('int64')) {
    const isWhole = Number.isSafeInteger(value) && (type === 'int64' || Number(value) >= 0);
    return BigInt(checked(value, fallback ?? 0, isWhole, path, 'a whole number') as number);
  }
  const range = INTEGER_RANGES[type];
  if (!range) return checked(value, fallback ?? 0, Number.isFinite(value), path, 'a finite number');
  const [min, max] = range;
  const fits = Number.isInteger(value) && Number(value) >= min && Number(value) <= max;
  return checked(value, fallback ?? 0, fits, path, `a whole number from ${min} to ${max}`);
}

function checked(
  value: unknown,
  fallback: unknown,
  fits: boolean,
  path: string,
  wanted: string,
): unknown {
  if (value === undefined) return fallback;
  if (fits) return value;
  throw new Refusal(`${path} must be ${wanted}.`);
}
