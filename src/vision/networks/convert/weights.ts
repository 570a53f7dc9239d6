export interface Weights {
  values: Float32Array;
  shape: readonly number[];
}

export function fromHalfFloats(bytes: Buffer): Float32Array {
  const values = new Float32Array(bytes.length / 2);
  const units = Array.from({ length: 32 }, (_, exponent) => 2 ** (Math.max(exponent, 1) - 25));
  for (let index = 0; index < values.length; index++) {
    const half = bytes.readUInt16LE(2 * index);
    const exponent = (half >> 10) & 31;
    const size = ((half & 1023) + (exponent ? 1024 : 0)) * (units[exponent] as number);
    values[index] = half & 0x8000 ? -size : size;
  }
  return values;
}

/** Reorders the axes: axis `i` of the answer is axis `order[i]` of the weights. */
export function transpose({ values, shape }: Weights, order: readonly number[]): Weights {
  const sides = order.map((axis) => shape[axis] as number);
  const strides = order.map((axis) => shape.slice(axis + 1).reduce((a, b) => a * b, 1));
  const moved = values.map((_, index) => {
    let source = 0;
    for (let axis = sides.length - 1, rest = index; axis >= 0; axis--) {
      const side = sides[axis] as number;
      source += (rest % side) * (strides[axis] as number);
      rest = Math.floor(rest / side);
    }
    return values[source] as number;
  });
  return { values: moved, shape: sides };
}
