// Rewrites the pinned MediaPipe models as ONNX; it has their operators and no others. TFLite keeps
// the channels last and ONNX second, so every tensor of four axes is reordered.
import { Table } from './flatbuffer';
import { OnnxGraph } from './onnx';
import { fromHalfFloats, transpose, type Weights } from './weights';

/** BuiltinOperator in TFLite's schema. */
const OPERATOR = {
  add: 0,
  concatenate: 2,
  convolve: 3,
  depthwise: 4,
  depthToSpace: 5,
  fullyConnected: 9,
  logistic: 14,
  maxPool: 17,
  relu: 19,
  reshape: 22,
  resize: 23,
  pad: 34,
  mean: 40,
  prelu: 54,
};
const FLOAT16 = 1;
const ACTIVATION = { none: 0, relu: 1, relu6: 3 };
const PADDING_SAME = 0;
const CHANNELS_SECOND = [0, 3, 1, 2];
/** The bytes of an index, by the type of a sparse tensor's index vector. */
const INDEX_SIZES = [0, 4, 2, 1];

/** Keeps the first `outputs` outputs, and only what they need. The input is planar. */
export function convertTflite(file: Buffer, outputs: number): Buffer {
  const model = Table.root(file);
  const network = model.tables(2)[0] as Table;
  const converter = new Converter(model, network);
  for (const tensor of network.integers(2).slice(0, outputs)) {
    converter.graph.output(converter.value(tensor));
  }
  return converter.graph.toFile();
}

class Converter {
  readonly graph = new OnnxGraph();
  private readonly names = new Map<number, string>();
  private readonly makers = new Map<number, Table>();
  private readonly tensors: Table[];
  private readonly buffers: Table[];
  private readonly codes: number[];

  constructor(model: Table, network: Table) {
    this.tensors = network.tables(0);
    this.buffers = model.tables(4);
    this.codes = model.tables(1).map((code) => Math.max(code.byte(0), code.integer(3)));
    for (const step of network.tables(3)) this.makers.set(step.integers(2)[0] as number, step);
    const [input = 0] = network.integers(1);
    const shape = CHANNELS_SECOND.map((axis) => this.shape(input)[axis] as number);
    this.names.set(input, this.graph.input(shape));
  }

  value(tensor: number): string {
    const name = this.names.get(tensor) ?? this.convert(this.makers.get(tensor) as Table, tensor);
    this.names.set(tensor, name);
    return name;
  }

  private convert(step: Table, output: number): string {
    const { graph } = this;
    const inputs = step.integers(1);
    const [first = 0, second = 0, third = 0] = inputs;
    const input = this.value(first);
    const options = step.table(4) as Table;
    const constant = (tensor: number, order?: number[]): string => {
      const stored = this.weights(tensor);
      const { values, shape } = order ? transpose(stored, order) : stored;
      return graph.floats(values, shape);
    };
    const convolve = (order: number[], group: number): string =>
      graph.add('Conv', [input, constant(second, order), constant(third)], {
        ...this.window(options, first, output, this.shape(second).slice(1, 3)),
        group,
      });
    const code = this.codes[step.integer(0)];

    switch (code) {
      case OPERATOR.convolve:
        return this.activate(convolve(CHANNELS_SECOND, 1), options.byte(3));
      case OPERATOR.depthwise:
        return this.activate(convolve([3, 0, 1, 2], this.shape(first)[3] ?? 1), options.byte(4));
      case OPERATOR.maxPool: {
        const window = this.window(options, first, output, [
          options.integer(4),
          options.integer(3),
        ]);
        return this.activate(graph.add('MaxPool', [input], window), options.byte(5));
      }
      case OPERATOR.add:
        return this.activate(graph.add('Add', [input, this.value(second)]), options.byte(0));
      case OPERATOR.fullyConnected: {
        const sum = graph.add('Gemm', [input, constant(second), constant(third)], { transB: 1 });
        return this.activate(sum, options.byte(0));
      }
      case OPERATOR.relu:
        return graph.add('Relu', [input]);
      case OPERATOR.prelu:
        return graph.add('PRelu', [input, constant(second, [2, 0, 1])]);
      case OPERATOR.logistic:
        return graph.add('Sigmoid', [input]);
      case OPERATOR.mean:
        return graph.add('Flatten', [graph.add('GlobalAveragePool', [input])]);
      case OPERATOR.depthToSpace:
        return graph.add('DepthToSpace', [input], { blocksize: options.integer(0) });
      case OPERATOR.resize:
        return graph.resize(input, (this.shape(output)[1] ?? 1) / (this.shape(first)[1] ?? 1));
      case OPERATOR.pad: {
        const amounts = this.stored(second);
        const pads = [0, 4].flatMap((end) =>
          CHANNELS_SECOND.map((axis) => amounts.readInt32LE(8 * axis + end)),
        );
        return graph.add('Pad', [input, graph.integers(pads)]);
      }
      case OPERATOR.reshape: {
        const channelsLast = graph.add('Transpose', [input], { perm: [0, 2, 3, 1] });
        return graph.add('Reshape', [channelsLast, graph.integers(this.shape(output))]);
      }
      case OPERATOR.concatenate: {
        const parts = inputs.map((tensor) => this.value(tensor));
        return graph.add('Concat', parts, { axis: options.integer(0) });
      }
      default:
        throw new Error(`TFLite's operator ${String(code)} has no translation`);
    }
  }

  /** The options of a convolution and of a pool begin alike: padding, then the two strides. */
  private window(
    options: Table,
    input: number,
    output: number,
    kernel: number[],
  ): Record<string, number[]> {
    const strides = [options.integer(2), options.integer(1)];
    const totals = kernel.map((side, axis) => {
      const reach = ((this.shape(output)[axis + 1] ?? 1) - 1) * (strides[axis] ?? 1) + side;
      const lacking = Math.max(0, reach - (this.shape(input)[axis + 1] ?? 0));
      return options.byte(0) === PADDING_SAME ? lacking : 0;
    });
    const pads = [Math.floor, Math.ceil].flatMap((round) => totals.map((all) => round(all / 2)));
    return { kernel_shape: kernel, strides, pads };
  }

  private activate(name: string, activation: number): string {
    const { graph } = this;
    if (activation === ACTIVATION.none) return name;
    if (activation === ACTIVATION.relu) return graph.add('Relu', [name]);
    if (activation !== ACTIVATION.relu6) throw new Error(`activation ${activation} is unknown`);
    const limits = [0, 6].map((limit) => graph.floats(Float32Array.of(limit), []));
    return graph.add('Clip', [name, ...limits]);
  }

  private shape(tensor: number): number[] {
    return (this.tensors[tensor] as Table).integers(0);
  }

  private stored(tensor: number): Buffer {
    return (this.buffers[(this.tensors[tensor] as Table).integer(2)] as Table).bytes(0);
  }

  private weights(index: number): Weights {
    // The only operators that make weights are those that unpack them.
    const [packed] = this.makers.get(index)?.integers(1) ?? [];
    if (packed !== undefined) return this.weights(packed);
    const tensor = this.tensors[index] as Table;
    const bytes = this.stored(index);
    const values =
      tensor.byte(1) === FLOAT16
        ? fromHalfFloats(bytes)
        : new Float32Array(Uint8Array.from(bytes).buffer);
    const shape = this.shape(index);
    const sparsity = tensor.table(6);
    return { values: sparsity ? fillIn(values, shape, sparsity) : values, shape };
  }
}

/** Only the last axis is sparse, as compressed rows. */
function fillIn(values: Float32Array, shape: number[], sparsity: Table): Float32Array {
  const axis = sparsity.tables(2).at(-1) as Table;
  const [starts = [], columns = []] = [2, 4].map((field) =>
    axis.table(field + 1)?.integers(0, INDEX_SIZES[axis.byte(field)]),
  );
  const width = shape.at(-1) ?? 1;
  const dense = new Float32Array(shape.reduce((a, b) => a * b));
  if (dense.length !== (starts.length - 1) * width) throw new Error('the sparse layout is unknown');
  let row = 0;
  columns.forEach((column, index) => {
    while (index >= (starts[row + 1] ?? Infinity)) row++;
    dense[row * width + column] = values[index] as number;
  });
  return dense;
}
