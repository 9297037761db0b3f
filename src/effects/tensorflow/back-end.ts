import { createRequire } from 'node:module';
import util from 'node:util';
import * as tf from '@tensorflow/tfjs-core';
import type { BackendWasm } from '@tensorflow/tfjs-backend-wasm';
import type { Kernels } from '../../core/learning/training/tensors.js';
import type { BackEnd } from '../../core/results/back-end.js';
import { InputError, messageOf, RunError } from '../../core/validation/errors.js';
import type { Device } from '../device.js';
import { fusedKernelsOn } from './fused-kernels.js';
import { startWasm } from './start-wasm.js';
import { stockKernels } from './stock-kernels.js';

// Without this, TensorFlow.js prints advice and checks every tensor.
tf.enableProdMode();

export interface OpenTensorFlow {
  readonly kernels: Kernels;
  readonly backEnd: BackEnd;
}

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

/** A layer and its gradient with known answers. A wrong CUDA version can load and then miscompute. */
function computesCorrectly({ openWorkspace }: Kernels): boolean {
  const workspace = openWorkspace();
  try {
    const found = workspace.table(4, 1);
    workspace.kernel((ops) => {
      const input = ops.table([
        [1, 2],
        [3, -4],
      ]);
      const output = ops.relu(ops.matMul(input, ops.table([[0.5], [1]])));
      ops.store(found, ops.joinRows([output, ops.matMul(ops.transpose(input), ops.step(output))]));
    })();
    return [2.5, 0, 1, 2].every((expected, index) => Math.abs(found.read()[index] - expected) < 1e-5);
  } finally {
    workspace.close();
  }
}

export async function useNative(device: Device, load: NativeLoader = loadNative): Promise<OpenTensorFlow> {
  load(device);
  if (!(await tf.setBackend('tensorflow'))) throw new Error('its back end did not start');
  if (!computesCorrectly(stockKernels)) throw new Error('it failed a numerical self-check');
  // With no GPU it runs on the CPU under the same name.
  const used = (tf.backend() as { isUsingGpuDevice?: boolean }).isUsingGpuDevice === true ? 'cuda' : 'cpu';
  if (device !== 'auto' && device !== used)
    throw new Error(used === 'cpu' ? 'it found no GPU' : 'it already runs on the GPU');
  return {
    kernels: stockKernels,
    backEnd: { library: NATIVE_PACKAGE, version: tf.version_core, device: used },
  };
}

const KERNEL_KINDS = ['fused', 'stock'] as const;
type KernelKind = (typeof KERNEL_KINDS)[number];

function wantedKernels(): KernelKind {
  const given = process.env.SUNSTACK_KERNELS || 'fused';
  const kind = KERNEL_KINDS.find((each) => each === given);
  if (kind === undefined) throw new InputError(`SUNSTACK_KERNELS must be fused or stock, not "${given}"`);
  return kind;
}

export async function useWasm(kind: KernelKind = wantedKernels()): Promise<OpenTensorFlow> {
  const hasStarted = await startWasm();
  const kernels =
    (hasStarted && kind === 'fused' && fusedKernelsOn(tf.backend() as BackendWasm)) || stockKernels;
  if (!hasStarted || !computesCorrectly(kernels))
    throw new RunError("TensorFlow's WASM back end did not start");
  return {
    kernels,
    backEnd: { library: '@tensorflow/tfjs-backend-wasm', version: tf.version_core, device: 'cpu' },
  };
}

/**
 * tfjs-node-gpu when it has a GPU and computes correctly, and otherwise fused kernels in WASM. Without a GPU it has
 * only stock kernels on one thread, so it is used then only if those are asked for.
 */
export async function selectBackEnd(
  device: Device,
  load: NativeLoader = loadNative,
): Promise<OpenTensorFlow> {
  const kind = wantedKernels();
  if (kind === 'fused' && device === 'cpu') return useWasm(kind);
  try {
    return await useNative(kind === 'fused' ? 'cuda' : device, load);
  } catch (cause) {
    if (device !== 'cuda') return useWasm(kind);
    throw new InputError(
      `--device cuda: ${NATIVE_PACKAGE} cannot train on CUDA here (${messageOf(cause).split('\n')[0]}). Use --device auto or cpu.`,
    );
  }
}
