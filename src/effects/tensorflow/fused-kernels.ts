// Fused kernels inside TensorFlow.js's WASM back end: their tables are its tensors, and its engine runs them.
import * as tf from '@tensorflow/tfjs-core';
import type { BackendWasm } from '@tensorflow/tfjs-backend-wasm';
import type { Kernels, Workspace } from '../../core/learning/training/tensors.js';
import { openFusedWorkspace } from '../kernels/fused-workspace.js';

const FUSED_KERNEL = 'SunstackFused';
const NO_INPUTS = {};
const NO_OUTPUTS: tf.TensorInfo[] = [];

interface FusedCall {
  readonly run: (step: number) => void;
  readonly step: number;
}

function register(): void {
  const kernelFunc: tf.KernelFunc = ({ attrs }) => {
    const { run, step } = attrs as unknown as FusedCall;
    run(step);
    return NO_OUTPUTS;
  };
  if (!tf.getKernel(FUSED_KERNEL, 'wasm'))
    tf.registerKernel({ kernelName: FUSED_KERNEL, backendName: 'wasm', kernelFunc });
}

/** The back end does not promise to show its memory, so this gives nothing if a later version hides it. */
export function fusedKernelsOn(backend: BackendWasm): Kernels | undefined {
  const memory = (backend.wasm as { asm?: { memory?: unknown } }).asm?.memory;
  if (!(memory instanceof WebAssembly.Memory)) return undefined;
  register();
  const engine = tf.engine();
  const openWorkspace = (): Workspace => {
    const held: tf.Tensor[] = [];
    return openFusedWorkspace({
      memory,
      allocate: (size) => {
        held.push(tf.keep(tf.fill([size], 0)));
        return backend.getMemoryOffset(held[held.length - 1].dataId);
      },
      freeAll: () => tf.dispose(held),
      launch: (run, step) =>
        void engine.runKernel(FUSED_KERNEL, NO_INPUTS, { run, step } as unknown as tf.NamedAttrMap),
    });
  };
  return { areFused: true, openWorkspace };
}
