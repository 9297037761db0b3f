import * as tf from '@tensorflow/tfjs';
import type { BackendWasm } from '@tensorflow/tfjs-backend-wasm';

/** Views into WASM memory. Allocating can move that memory, so they are taken after the output is made. */
type KernelFill = (out: Float32Array, inputs: readonly Float32Array[]) => void;

interface KernelPlan {
  readonly inputs: readonly tf.TensorInfo[];
  readonly shape: [number, number];
  readonly fill: KernelFill;
}

type KernelPlanner = (
  inputs: tf.NamedTensorInfoMap,
  attrs: tf.NamedAttrMap,
  backend: BackendWasm,
) => KernelPlan | undefined;

const isTable = (info: tf.TensorInfo | undefined): info is tf.TensorInfo =>
  info?.dtype === 'float32' && info.shape.length === 2;

/** Below this length a loop beats making a view for `set`. */
const SHORT_RUN = 24;

function copyBlock(
  out: Float32Array,
  outStart: number,
  outStride: number,
  source: Float32Array,
  sourceStart: number,
  sourceStride: number,
  [rows, columns]: readonly number[],
): void {
  if (outStride === columns && sourceStride === columns) {
    out.set(source.subarray(sourceStart, sourceStart + rows * columns), outStart);
    return;
  }
  for (
    let row = 0, to = outStart, from = sourceStart;
    row < rows;
    row++, to += outStride, from += sourceStride
  ) {
    if (columns > SHORT_RUN) out.set(source.subarray(from, from + columns), to);
    else for (let column = 0; column < columns; column++) out[to + column] = source[from + column];
  }
}

/** The stock kernel copies its whole input out of WASM memory for every slice. */
const slice: KernelPlanner = ({ x }, attrs) => {
  if (!isTable(x)) return undefined;
  const { begin, size } = attrs as unknown as tf.SliceAttrs;
  const [[top, left], [rows, columns]] = tf.slice_util.parseSliceParams(x, begin, size);
  const width = x.shape[1];
  return {
    inputs: [x],
    shape: [rows, columns],
    fill: (out, [source]) => copyBlock(out, 0, columns, source, top * width + left, width, [rows, columns]),
  };
};

const concat: KernelPlanner = (inputs, attrs) => {
  const parts = inputs as unknown as tf.TensorInfo[];
  const { axis } = attrs as unknown as tf.ConcatAttrs;
  if (!parts.every(isTable) || (axis !== 0 && axis !== 1)) return undefined;
  if (parts.some(({ shape }) => shape[1 - axis] !== parts[0].shape[1 - axis])) return undefined;
  const length = parts.reduce((sum, { shape }) => sum + shape[axis], 0);
  const shape: [number, number] = axis === 0 ? [length, parts[0].shape[1]] : [parts[0].shape[0], length];
  const fill: KernelFill = (out, sources) => {
    let start = 0;
    parts.forEach(({ shape: [rows, columns] }, index) => {
      copyBlock(out, start, shape[1], sources[index], 0, columns, [rows, columns]);
      start += axis === 0 ? rows * columns : columns;
    });
  };
  return { inputs: parts, shape, fill };
};

/** The stock kernel works out a full index for every element. */
const gather: KernelPlanner = ({ x, indices }, attrs, backend) => {
  const { axis, batchDims } = attrs as unknown as tf.GatherV2Attrs;
  if (!isTable(x) || indices?.shape.length !== 1 || batchDims || (axis !== 0 && axis !== 1)) return undefined;
  const picked = backend.readSync(indices.dataId) as Int32Array;
  if (picked.some((index) => index < 0 || index >= x.shape[axis])) return undefined;
  const [rows, width] = x.shape;
  const pickRows: KernelFill = (out, [source]) =>
    picked.forEach((row, index) =>
      copyBlock(out, index * width, width, source, row * width, width, [1, width]),
    );
  const pickColumns: KernelFill = (out, [source]) => {
    for (let row = 0, to = 0; row < rows; row++) {
      for (let index = 0; index < picked.length; index++) out[to++] = source[row * width + picked[index]];
    }
  };
  return axis === 0
    ? { inputs: [x], shape: [picked.length, width], fill: pickRows }
    : { inputs: [x], shape: [rows, picked.length], fill: pickColumns };
};

const PLANNERS: Readonly<Record<string, KernelPlanner>> = {
  Slice: slice,
  Concat: concat,
  GatherV2: gather,
};

/**
 * Puts faster kernels for moving float tables about in front of the stock ones, which keep every other
 * case. Returns a function that puts the stock kernels back.
 */
export function installFastKernels(): () => void {
  const replace = (kernel: tf.KernelConfig): void => {
    tf.unregisterKernel(kernel.kernelName, 'wasm');
    tf.registerKernel(kernel);
  };
  const stockKernels = Object.keys(PLANNERS).map((name) => tf.getKernel(name, 'wasm'));
  for (const stock of stockKernels) {
    const kernelFunc: tf.KernelFunc = (call) => {
      const backend = call.backend as BackendWasm;
      const plan = PLANNERS[stock.kernelName](call.inputs, call.attrs ?? {}, backend);
      if (plan === undefined) return stock.kernelFunc(call);
      const out = backend.makeOutput(plan.shape, 'float32');
      const view = (info: tf.TensorInfo): Float32Array => backend.typedArrayFromHeap(info) as Float32Array;
      plan.fill(view(out), plan.inputs.map(view));
      return out;
    };
    replace({ ...stock, kernelFunc });
  }
  return () => stockKernels.forEach(replace);
}
