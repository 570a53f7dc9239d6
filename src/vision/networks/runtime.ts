import { createRequire } from 'node:module';
import { join } from 'node:path';
import { isMainThread } from 'node:worker_threads';
import { reasonOf, VisionFault } from '../fault';
import { folderOf, type Part } from './parts';

export interface Tensor {
  data: Float32Array;
  dims: readonly number[];
}

export interface Network {
  /** Batch, channels, height and width. A name stands for a side that may be chosen. */
  inputShape: readonly (number | string)[];
  /** Blocks the event loop throughout, although it answers a promise. */
  run(input: Tensor): Promise<Tensor[]>;
}

/** The part of onnxruntime-node that we use. Its own typings come only with it. */
interface Runtime {
  Tensor: new (type: 'float32', data: Float32Array, dims: readonly number[]) => Tensor;
  InferenceSession: {
    create(
      path: string,
      options: object,
    ): Promise<{
      inputMetadata: { name: string; shape?: (number | string)[] }[];
      outputNames: string[];
      run(inputs: Record<string, Tensor>): Promise<Record<string, Tensor>>;
    }>;
  };
}

/** A second thread on busy cores doubles the time, and the other cores are the driver's. */
const SESSION = { intraOpNumThreads: 1, interOpNumThreads: 1, logSeverityLevel: 4 };

function loadRuntime(): Runtime {
  // A worker's process.env is a copy, which the runtime's native code would not see.
  if (!isMainThread) throw new Error("ONNX Runtime must be loaded on a process's main thread.");
  // Otherwise it reports to its maker.
  process.env.ORT_DISABLE_TELEMETRY = '1';
  const folder = folderOf('runtime');
  try {
    return createRequire(__filename)(join(folder, 'node_modules', 'onnxruntime-node')) as Runtime;
  } catch (error) {
    throw new VisionFault(
      `ONNX Runtime cannot load (${reasonOf(error).split('\n')[0] ?? ''}). It needs 64-bit Linux with glibc 2.28. If this is one, delete ${folder} to have it installed again.`,
    );
  }
}

export async function openNetwork(path: string, cure: string): Promise<Network> {
  const { InferenceSession, Tensor } = loadRuntime();
  const session = await InferenceSession.create(path, SESSION).catch((error: unknown) => {
    throw new VisionFault(`Cannot load the network ${path} (${reasonOf(error)}). ${cure}`);
  });
  const [{ name, shape = [] } = { name: '' }] = session.inputMetadata;
  return {
    inputShape: shape,
    async run({ data, dims }) {
      const outputs = await session.run({ [name]: new Tensor('float32', data, dims) });
      return session.outputNames.map((output) => outputs[output] as Tensor);
    },
  };
}

export function openInstalled(part: Part, stage: 'search' | 'landmarks'): Promise<Network> {
  const folder = folderOf(part);
  return openNetwork(join(folder, `${stage}.onnx`), `Delete ${folder} to have it installed again.`);
}
