// Not a library's, for three reasons: those cut non-ASCII strings short, cost memory and start-up
// time, and walk the definition anew for each message. The tests hold it against one of them.
import { fieldsOf, type Field } from '../definitions';
import { CdrReader } from './reader';
import { CdrWriter } from './writer';

interface Coder {
  write(writer: CdrWriter, value: unknown): void;
  read(reader: CdrReader): unknown;
}

interface Primitive {
  size: number;
  set(view: DataView, at: number, value: never): void;
  get(view: DataView, at: number, littleEndian: boolean): unknown;
}

const BYTE: Primitive = {
  size: 1,
  set: (view, at, value) => view.setUint8(at, value),
  get: (view, at) => view.getUint8(at),
};

const PRIMITIVES: Readonly<Record<string, Primitive>> = {
  uint8: BYTE,
  byte: BYTE,
  bool: { ...BYTE, get: (view, at) => view.getUint8(at) !== 0 },
  int8: { ...BYTE, get: (view, at) => view.getInt8(at) },
  int16: {
    size: 2,
    set: (view, at, value) => view.setInt16(at, value, true),
    get: (view, at, order) => view.getInt16(at, order),
  },
  uint16: {
    size: 2,
    set: (view, at, value) => view.setUint16(at, value, true),
    get: (view, at, order) => view.getUint16(at, order),
  },
  int32: {
    size: 4,
    set: (view, at, value) => view.setInt32(at, value, true),
    get: (view, at, order) => view.getInt32(at, order),
  },
  uint32: {
    size: 4,
    set: (view, at, value) => view.setUint32(at, value, true),
    get: (view, at, order) => view.getUint32(at, order),
  },
  int64: {
    size: 8,
    set: (view, at, value) => view.setBigInt64(at, value, true),
    get: (view, at, order) => view.getBigInt64(at, order),
  },
  uint64: {
    size: 8,
    set: (view, at, value) => view.setBigUint64(at, value, true),
    get: (view, at, order) => view.getBigUint64(at, order),
  },
  float32: {
    size: 4,
    set: (view, at, value) => view.setFloat32(at, value, true),
    get: (view, at, order) => view.getFloat32(at, order),
  },
  float64: {
    size: 8,
    set: (view, at, value) => view.setFloat64(at, value, true),
    get: (view, at, order) => view.getFloat64(at, order),
  },
};

const STRING: Coder = {
  write: (writer, value) => writer.string(value as string),
  read: (reader) => reader.string(),
};

/** A type without fields still takes one byte. */
const EMPTY: Coder = {
  write: (writer) => writer.bytes([0]),
  read: () => ({}),
};

function structCoder(fields: readonly Field[]): Coder {
  if (fields.length === 0) return EMPTY;
  const members = fields.map((field) => ({ name: field.name, coder: fieldCoder(field) }));
  return {
    write(writer, value) {
      for (const { name, coder } of members) {
        coder.write(writer, (value as Record<string, unknown>)[name]);
      }
    },
    read(reader) {
      const value: Record<string, unknown> = {};
      for (const { name, coder } of members) value[name] = coder.read(reader);
      return value;
    },
  };
}

function singleCoder({ type, fields }: Field): Coder {
  if (fields) return structCoder(fields);
  if (type === 'string') return STRING;
  const primitive = PRIMITIVES[type];
  if (!primitive) throw new TypeError(`There is no coder for ${type}.`);
  return {
    write(writer, value) {
      const at = writer.reserve(primitive.size, 1);
      primitive.set(writer.view, at, value as never);
    },
    read: (reader) =>
      primitive.get(reader.view, reader.take(primitive.size, 1), reader.littleEndian),
  };
}

function fieldCoder(field: Field): Coder {
  const item = singleCoder(field);
  const { array, name, type } = field;
  if (array === undefined) return item;
  const isBytes = PRIMITIVES[type] === BYTE;
  return {
    write(writer, value) {
      const items = value as ArrayLike<number>;
      const count = items.length;
      if (array === 'sequence') writer.length(count);
      else if (count !== array) throw new TypeError(`${name} must have ${array} items.`);
      if (isBytes) writer.bytes(items);
      else if (type === 'float64' && count > 0) writer.doubles(items);
      else for (let index = 0; index < count; index++) item.write(writer, items[index]);
    },
    read(reader) {
      const length = array === 'sequence' ? reader.length() : array;
      return isBytes ? reader.bytes(length) : Array.from({ length }, () => item.read(reader));
    },
  };
}

const coders = new Map<string, Coder>();
const writer = new CdrWriter();

function coderOf(type: string): Coder {
  let coder = coders.get(type);
  if (!coder) coders.set(type, (coder = structCoder(fieldsOf(type))));
  return coder;
}

/** The bytes are valid until the next call. */
export function encode(type: string, message: unknown): Buffer {
  coderOf(type).write(writer.begin(), message);
  return writer.end();
}

/** Nothing, for bytes that are not such a message. */
export function decode(type: string, bytes: Buffer): unknown {
  try {
    return coderOf(type).read(new CdrReader(bytes));
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}
