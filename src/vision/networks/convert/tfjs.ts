// Rewrites the pinned NanoDet from TF.js as ONNX, for pictures of any size. It came from ONNX in
// the first place, so its transposes only serve TensorFlow's convolutions and are left out.
import { OnnxGraph } from './onnx';
import { fromHalfFloats, transpose, type Weights } from './weights';

interface Step {
  name: string;
  op: string;
  input?: string[];
  attr: Record<string, { f?: number; list?: { i?: string[] } } | undefined>;
}

interface Model {
  modelTopology: { node: Step[] };
  weightsManifest: { weights: { name: string; shape: number[]; dtype: string }[] }[];
}

/** Padding is held back for the window that follows it. `side` is at the size it was saved for. */
interface Value {
  name: string;
  side: number;
  padding?: number;
}

const SAVED_SIDE = 416;

/** The outputs are the three heads, fine to coarse, before scores and sides are split. */
export function convertNanodet(description: Buffer, data: Buffer): Buffer {
  const model = JSON.parse(description.toString()) as Model;
  const steps = new Map(model.modelTopology.node.map((step) => [step.name, step]));
  const constants = readConstants(model, data);
  const graph = new OnnxGraph();
  const values = new Map<string, Value>();

  function value(name: string): Value {
    const made = values.get(name) ?? convert(steps.get(name) as Step);
    values.set(name, made);
    return made;
  }

  function convert({ op, input: [first = '', second = ''] = [], attr }: Step): Value {
    if (op === 'Placeholder') {
      return { name: graph.input([1, 3, 'height', 'width']), side: SAVED_SIDE };
    }
    const { name, side, padding = 0 } = value(first);
    const constant = constants.get(second);
    const slide = (operator: string, kernel: number, ...weights: string[]): Value => {
      const stride = Number(attr.strides?.list?.i?.[1]);
      const pads = [padding, padding, padding, padding];
      const window = { kernel_shape: [kernel, kernel], strides: [stride, stride], pads };
      return { name: graph.add(operator, [name, ...weights], window), side: side / stride };
    };

    switch (op) {
      case 'Transpose':
        return value(first);
      case 'Pad':
      case 'PadV2':
        return { name, side, padding: constant?.values.at(-1) };
      case 'Conv2D': {
        const kernel = transpose(constant as Weights, [3, 2, 0, 1]);
        return slide('Conv', kernel.shape[3] ?? 1, graph.floats(kernel.values, kernel.shape));
      }
      case 'MaxPool':
        return slide('MaxPool', Number(attr.ksize?.list?.i?.[1]));
      case 'Add': {
        const bias = constant && graph.floats(constant.values, [constant.values.length, 1, 1]);
        return { name: graph.add('Add', [name, bias ?? value(second).name]), side };
      }
      case 'LeakyRelu':
        return { name: graph.add(op, [name], { alpha: { float: attr.alpha?.f ?? 0 } }), side };
      case 'ConcatV2':
        return { name: graph.add('Concat', [name, value(second).name], { axis: 1 }), side };
      case 'ResizeBilinear': {
        const resized = constant?.values[0] ?? side;
        return { name: graph.resize(name, resized / side), side: resized };
      }
      default:
        throw new Error(`TensorFlow's operator ${op} has no translation`);
    }
  }

  const splits = [...steps.values()].filter(({ op }) => op === 'SplitV');
  const heads = splits.map(({ input: [head = ''] = [] }) => value(head));
  for (const { name } of heads.sort((a, b) => b.side - a.side)) graph.output(name);
  return graph.toFile();
}

function readConstants({ weightsManifest }: Model, data: Buffer): Map<string, Weights> {
  const constants = new Map<string, Weights>();
  let offset = 0;
  for (const { name, shape, dtype } of weightsManifest.flatMap(({ weights }) => weights)) {
    const isWhole = dtype === 'int32';
    const size = shape.reduce((a, b) => a * b, isWhole ? 4 : 2);
    const bytes = data.subarray(offset, (offset += size));
    const values = isWhole
      ? Float32Array.from(new Int32Array(Uint8Array.from(bytes).buffer))
      : fromHalfFloats(bytes);
    constants.set(name, { values, shape });
  }
  return constants;
}
