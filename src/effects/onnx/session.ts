import type * as Ort from 'onnxruntime-web';
import type { BackEnd } from '../../core/results/back-end.js';
import { InputError, messageOf } from '../../core/validation/errors.js';
import type { Device } from '../device.js';
import { declineTelemetry } from './telemetry.js';

export interface InputTensor {
  readonly values: Float32Array;
  readonly shape: readonly number[];
}

export interface OnnxSession {
  readonly backEnd: BackEnd;
  readonly run: (inputs: Readonly<Record<string, InputTensor>>) => Promise<Record<string, Float32Array>>;
  /** Ties the session to buffers, which the caller refills between runs. Each run overwrites the last one's output. */
  readonly bind: (
    inputs: Readonly<Record<string, InputTensor>>,
    output: string,
    shape: readonly number[],
  ) => () => Promise<Float32Array>;
  readonly release: () => Promise<void>;
}

type OrtLibrary = Pick<typeof Ort, 'InferenceSession' | 'Tensor' | 'env'>;

/** Loads a package by name. Tests put their own in its place, to stand for a GPU or a missing package. */
export type OrtLoader = (name: 'onnxruntime-node' | 'onnxruntime-web') => Promise<OrtLibrary>;

export const loadOrt: OrtLoader = (name) => {
  declineTelemetry();
  return name === 'onnxruntime-node' && process.env.SUNSTACK_ONNX === 'wasm'
    ? Promise.reject(new Error('SUNSTACK_ONNX is wasm'))
    : (import(name) as Promise<OrtLibrary>);
};

async function openOn(
  ort: OrtLibrary,
  library: string,
  model: Uint8Array,
  providers: string[],
): Promise<OnnxSession> {
  const session = await ort.InferenceSession.create(model, {
    executionProviders: providers,
    // Steps are far too small to share out, and one thread sums in one order.
    intraOpNumThreads: 1,
    logSeverityLevel: 4,
  });
  const tensorsOf = (batches: Readonly<Record<string, InputTensor>>): Record<string, Ort.Tensor> =>
    Object.fromEntries(
      Object.entries(batches).map(([name, { values, shape }]) => [
        name,
        new ort.Tensor('float32', values, shape),
      ]),
    );
  return {
    backEnd: { library, version: ort.env.versions.common, device: providers[0] === 'cuda' ? 'cuda' : 'cpu' },
    run: async (inputs) => {
      const results = await session.run(tensorsOf(inputs));
      const outputs: Record<string, Float32Array> = {};
      for (const name in results) outputs[name] = results[name].data as Float32Array;
      return outputs;
    },
    bind: (inputs, output, shape) => {
      const feeds = tensorsOf(inputs);
      const fetches = tensorsOf({
        [output]: { values: new Float32Array(shape.reduce((size, length) => size * length)), shape },
      });
      // The WebAssembly build does not copy results back into a tensor that it was given.
      const run =
        library === 'onnxruntime-node' ? () => session.run(feeds, fetches) : () => session.run(feeds);
      return async () => (await run())[output].data as Float32Array;
    },
    release: () => session.release(),
  };
}

export const noCuda = (cause: unknown): InputError =>
  new InputError(
    `--device cuda: onnxruntime cannot use CUDA here (${messageOf(cause).split('\n')[0].slice(0, 200)}). Use --device auto or cpu.`,
  );

/** CUDA where it is present, then the native CPU build, then WebAssembly. */
export async function openSession(
  model: Uint8Array,
  device: Device,
  load: OrtLoader = loadOrt,
): Promise<OnnxSession> {
  let native: OrtLibrary;
  try {
    native = await load('onnxruntime-node');
  } catch (cause) {
    if (device === 'cuda') throw noCuda(cause);
    const web = await load('onnxruntime-web');
    web.env.wasm.numThreads = 1;
    return openOn(web, 'onnxruntime-web', model, ['wasm']);
  }
  // It prints a failed try as an error, though it also throws it. The first session fixes the level for good.
  if (native.env.logLevel === 'warning') native.env.logLevel = 'fatal';
  if (device !== 'cpu') {
    // The list of supported back ends names CUDA whether or not it is there; only trying tells.
    try {
      return await openOn(native, 'onnxruntime-node', model, ['cuda', 'cpu']);
    } catch (cause) {
      if (device === 'cuda') throw noCuda(cause);
    }
  }
  return openOn(native, 'onnxruntime-node', model, ['cpu']);
}
