import { createRequire } from 'node:module';
import util from 'node:util';
import * as tf from '@tensorflow/tfjs';
import type { BackEnd } from '../../core/results/back-end.js';
import { InputError, messageOf, RunError } from '../../core/validation/errors.js';
import type { Device } from '../device.js';
import { freeingTensors, valuesOf } from './tensor-ops.js';
import { installFastKernels } from './wasm-kernels.js';

// Without this, TensorFlow.js prints advice and checks every tensor.
tf.enableProdMode();

const NATIVE_PACKAGE = '@tensorflow/tfjs-node-gpu';

/** Registers the back end named "tensorflow". Tests put their own in its place. */
export type NativeLoader = (device: Device) => void;

/** Tests give their own `require`, to stand for the package. */
export function loadNative(device: Device, require: NodeJS.Require = createRequire(import.meta.url)): void {
  // Fails here, before anything is touched, where the optional package is not installed.
  require.resolve(NATIVE_PACKAGE);
  // The package still calls these two, which Node 23 removed.
  const legacy = util as unknown as Record<string, unknown>;
  legacy.isNullOrUndefined ??= (value: unknown): boolean => value === null || value === undefined;
  legacy.isArray ??= Array.isArray;
  // libtensorflow reads these once, as it loads. One thread sums in one order, so a seed repeats.
  process.env.TF_CPP_MIN_LOG_LEVEL ??= '2';
  process.env.TF_NUM_INTRAOP_THREADS ??= '1';
  process.env.TF_NUM_INTEROP_THREADS ??= '1';
  // Otherwise it takes all of the GPU's memory, and leaves none for onnxruntime or a study's other jobs.
  process.env.TF_FORCE_GPU_ALLOW_GROWTH ||= 'true';
  const visible = process.env.CUDA_VISIBLE_DEVICES;
  if (device === 'cpu') process.env.CUDA_VISIBLE_DEVICES = '-1';
  try {
    require(NATIVE_PACKAGE);
  } finally {
    if (visible === undefined) delete process.env.CUDA_VISIBLE_DEVICES;
    else process.env.CUDA_VISIBLE_DEVICES = visible;
  }
}

/** A product, an activation and a gradient with known answers. A wrong CUDA version can load and then miscompute. */
const computesCorrectly = (): boolean =>
  freeingTensors(() => {
    const input = tf.tensor2d([1, 2, 3, -4], [2, 2]);
    const { value, grad } = tf.valueAndGrad((kernel) => tf.sum(tf.relu(tf.matMul(input, kernel))))(
      tf.tensor2d([0.5, 1], [2, 1]),
    );
    const found = [...valuesOf(value), ...valuesOf(grad)];
    return [2.5, 1, 2].every((expected, index) => Math.abs(found[index] - expected) < 1e-5);
  });

export async function useNative(device: Device, load: NativeLoader = loadNative): Promise<BackEnd> {
  load(device);
  if (!(await tf.setBackend('tensorflow'))) throw new Error('its back end did not start');
  if (!computesCorrectly()) throw new Error('it failed a numerical self-check');
  // With no GPU it runs on the CPU under the same name.
  const used = (tf.backend() as { isUsingGpuDevice?: boolean }).isUsingGpuDevice === true ? 'cuda' : 'cpu';
  if (device !== 'auto' && device !== used)
    throw new Error(used === 'cpu' ? 'it found no GPU' : 'it already runs on the GPU');
  return { library: NATIVE_PACKAGE, version: tf.version_core, device: used };
}

let hasFastKernels = false;

export async function useWasm(): Promise<BackEnd> {
  await import('@tensorflow/tfjs-backend-wasm');
  if (!(await tf.setBackend('wasm')) || !computesCorrectly())
    throw new RunError("TensorFlow's WASM back end did not start");
  if (!hasFastKernels) installFastKernels();
  hasFastKernels = true;
  return { library: '@tensorflow/tfjs-backend-wasm', version: tf.version_core, device: 'cpu' };
}

/** tfjs-node-gpu when it loads and computes correctly, and WASM SIMD otherwise. */
export async function selectBackEnd(device: Device, load: NativeLoader = loadNative): Promise<BackEnd> {
  try {
    return await useNative(device, load);
  } catch (cause) {
    if (device !== 'cuda') return useWasm();
    throw new InputError(
      `--device cuda: ${NATIVE_PACKAGE} cannot train on CUDA here (${messageOf(cause).split('\n')[0]}). Use --device auto or cpu.`,
    );
  }
}
