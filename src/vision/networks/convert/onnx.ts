// Writes an ONNX file. The numbers are the field numbers of onnx.proto.

const FLOAT = 1;
const INT64 = 7;
const IR_VERSION = 8;
const OPERATOR_SET = 13;

/** A fraction must be marked, since 1.0 and 1 are one number here and two types there. */
type Attribute = number | string | readonly number[] | { float: number };
/** A name stands for a side that is only known when the network runs. */
type Shape = readonly (number | string)[];

function varint(value: number): Buffer {
  const bytes: number[] = [];
  let rest = BigInt.asUintN(64, BigInt(value));
  for (; rest > 127n; rest >>= 7n) bytes.push(Number(rest & 127n) | 128);
  return Buffer.from([...bytes, Number(rest)]);
}

function whole(field: number, value: number): Buffer {
  return Buffer.concat([varint(field << 3), varint(value)]);
}

function nested(field: number, ...parts: (Uint8Array | string)[]): Buffer {
  const body = Buffer.concat(
    parts.map((part) => (typeof part === 'string' ? Buffer.from(part) : part)),
  );
  return Buffer.concat([varint((field << 3) | 2), varint(body.length), body]);
}

function bytesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

function attribute(name: string, value: Attribute): Buffer {
  const typed = (type: number, ...parts: Uint8Array[]): Buffer =>
    nested(5, nested(1, name), ...parts, whole(20, type));
  if (typeof value === 'number') return typed(2, whole(3, value));
  if (typeof value === 'string') return typed(3, nested(4, value));
  if ('float' in value)
    return typed(1, varint((2 << 3) | 5), bytesOf(Float32Array.of(value.float)));
  return typed(7, ...value.map((item) => whole(8, item)));
}

function describe(name: string, shape?: Shape): Buffer {
  const sides = shape?.map((side) =>
    nested(1, typeof side === 'number' ? whole(1, side) : nested(2, side)),
  );
  const tensor = nested(1, whole(1, FLOAT), ...(sides ? [nested(2, ...sides)] : []));
  return Buffer.concat([nested(1, name), nested(2, tensor)]);
}

/** Each method that makes a value answers its name. */
export class OnnxGraph {
  private readonly parts: Buffer[] = [nested(2, 'network')];

  input(shape: Shape): string {
    this.parts.push(nested(11, describe('picture', shape)));
    return 'picture';
  }

  output(name: string, shape?: Shape): void {
    this.parts.push(nested(12, describe(name, shape)));
  }

  floats(values: Float32Array, shape: readonly number[] = [values.length]): string {
    return this.constant(FLOAT, values, shape);
  }

  integers(values: readonly number[]): string {
    return this.constant(INT64, BigInt64Array.from(values, BigInt), [values.length]);
  }

  add(
    operator: string,
    inputs: readonly string[],
    options: Record<string, Attribute> = {},
  ): string {
    const name = `v${this.parts.length}`;
    const attributes = Object.entries(options).map(([key, value]) => attribute(key, value));
    const sources = inputs.map((input) => nested(1, input));
    this.parts.push(nested(1, ...sources, nested(2, name), nested(4, operator), ...attributes));
    return name;
  }

  /** Bilinear, between the centres of pixels. */
  resize(input: string, scale: number): string {
    const scales = this.floats(Float32Array.of(1, 1, scale, scale));
    return this.add('Resize', [input, '', scales], { mode: 'linear' });
  }

  toFile(): Buffer {
    const operatorSet = nested(8, whole(2, OPERATOR_SET));
    return Buffer.concat([whole(1, IR_VERSION), nested(7, ...this.parts), operatorSet]);
  }

  private constant(type: number, values: ArrayBufferView, shape: readonly number[]): string {
    const name = `v${this.parts.length}`;
    const sides = shape.map((side) => whole(1, side));
    const data = nested(9, bytesOf(values));
    this.parts.push(nested(5, ...sides, whole(2, type), nested(8, name), data));
    return name;
  }
}
