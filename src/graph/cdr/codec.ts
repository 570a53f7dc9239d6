// Not a library's, for three reasons: those cut non-ASCII strings short, cost memory and start-up
// time, and walk the definition anew for each message. The tests hold it against one of them.
//
// Each type gets two functions of its own, written as text from its definition and from nothing else.
import { fieldsOf, type Field } from '../definitions';
import { CdrReader } from './reader';
import { CdrWriter } from './writer';

/** By their names in DataView's methods, which end in their bits. */
const NUMBERS: Readonly<Record<string, string>> = {
  bool: 'Uint8',
  byte: 'Uint8',
  uint8: 'Uint8',
  int8: 'Int8',
  int16: 'Int16',
  uint16: 'Uint16',
  int32: 'Int32',
  uint32: 'Uint32',
  int64: 'BigInt64',
  uint64: 'BigUint64',
  float32: 'Float32',
  float64: 'Float64',
};

function numberOf(type: string): { name: string; size: number } {
  const name = NUMBERS[type];
  if (!name) throw new TypeError(`There is no coder for ${type}.`);
  return { name, size: Number(name.replace(/\D+/, '')) / 8 };
}

const isBytes = ({ type }: Field): boolean => type === 'uint8' || type === 'byte';
const key = ({ name }: Field): string => JSON.stringify(name);

/** Statements that write `value`. `depth` keeps the names of nested variables apart. */
function writeStruct(fields: readonly Field[], value: string, depth: number): string {
  // A type without fields still takes one byte.
  if (fields.length === 0) return 'out.bytes([0]);';
  const members = fields.map((field) => writeField(field, `v${depth}[${key(field)}]`, depth + 1));
  return `{ const v${depth} = ${value}; ${members.join('\n')} }`;
}

function writeItem({ type, fields }: Field, value: string, depth: number): string {
  if (fields) return writeStruct(fields, value, depth);
  if (type === 'string') return `out.string(${value});`;
  const { name, size } = numberOf(type);
  return `at = out.reserve(${size}, 1); out.view.set${name}(at, ${value}, true);`;
}

function writeField(field: Field, value: string, depth: number): string {
  if (field.array === undefined) return writeItem(field, value, depth);
  const [items, index] = [`items${depth}`, `index${depth}`];
  const wrongLength = JSON.stringify(`${field.name} must have ${field.array} items.`);
  const length =
    field.array === 'sequence'
      ? `out.length(${items}.length);`
      : `if (${items}.length !== ${field.array}) throw new TypeError(${wrongLength});`;
  let body = `for (let ${index} = 0; ${index} < ${items}.length; ${index}++) {
    ${writeItem(field, `${items}[${index}]`, depth)} }`;
  if (isBytes(field)) body = `out.bytes(${items});`;
  if (field.type === 'float64') body = `if (${items}.length > 0) out.doubles(${items});`;
  return `{ const ${items} = ${value}; ${length} ${body} }`;
}

/** An expression that reads a value. */
function readStruct(fields: readonly Field[]): string {
  return `({ ${fields.map((field) => `${key(field)}: ${readField(field)}`).join(',\n')} })`;
}

function readItem({ type, fields }: Field): string {
  if (fields) return readStruct(fields);
  if (type === 'string') return 'from.string()';
  const { name, size } = numberOf(type);
  const number = `from.view.get${name}(from.take(${size}, 1), from.littleEndian)`;
  return type === 'bool' ? `${number} !== 0` : number;
}

function readField(field: Field): string {
  if (field.array === undefined) return readItem(field);
  const length = field.array === 'sequence' ? 'from.length()' : field.array;
  if (isBytes(field)) return `from.bytes(${length})`;
  return `Array.from({ length: ${length} }, () => ${readItem(field)})`;
}

type Coder = (stream: CdrWriter | CdrReader, message?: unknown) => unknown;

/** Makes a type's function when it is first needed. */
function perType(
  parameters: string,
  body: (fields: readonly Field[]) => string,
): (type: string) => Coder {
  const coders = new Map<string, Coder>();
  return (type) => {
    let coder = coders.get(type);
    // eslint-disable-next-line @typescript-eslint/no-implied-eval
    if (!coder) coders.set(type, (coder = new Function(parameters, body(fieldsOf(type))) as Coder));
    return coder;
  };
}

const encoderOf = perType(
  'out, message',
  (fields) => `let at; ${writeStruct(fields, 'message', 0)}`,
);
const decoderOf = perType('from', (fields) => `return ${readStruct(fields)};`);
const writer = new CdrWriter();

/** The bytes are valid until the next call. */
export function encode(type: string, message: unknown): Buffer {
  encoderOf(type)(writer.begin(), message);
  return writer.end();
}

/** Nothing, for bytes that are not such a message. */
export function decode(type: string, bytes: Buffer): unknown {
  try {
    return decoderOf(type)(new CdrReader(bytes));
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}
