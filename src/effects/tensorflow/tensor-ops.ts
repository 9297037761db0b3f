import * as tf from '@tensorflow/tfjs';
import type { Ops } from '../../core/learning/networks/ops.js';
import type { LayerWeights } from '../../core/learning/networks/weights.js';
import type { TensorOps } from '../../core/learning/training/tensors.js';

export const valuesOf = (tensor: tf.Tensor): Float32Array => tensor.dataSync<'float32'>();

/**
 * aᵀ · b. The WASM back end's fast matrix product takes no transpose flag, and its fallback is ten times
 * slower than transposing the smaller table first.
 */
const transposedProduct = (a: tf.Tensor, b: tf.Tensor): tf.Tensor =>
  a.size <= b.size ? tf.matMul(tf.transpose(a), b) : tf.transpose(tf.matMul(tf.transpose(b), a));

/** Column sums, as a product for the same reason. */
const columnSums = (a: tf.Tensor): tf.Tensor => tf.matMul(tf.ones([1, a.shape[0]]), a);

const affine = (input: tf.Tensor, { kernel, bias }: LayerWeights<tf.Tensor>): tf.Tensor =>
  tf.add(tf.matMul(input, kernel), bias);

/** A dense layer whose gradient keeps to the fast product. */
const differentiableAffine = tf.customGrad((...args) => {
  const [input, kernel, bias, save] = args as [tf.Tensor, tf.Tensor, tf.Tensor, tf.GradSaveFunc];
  save([input, kernel]);
  return {
    value: affine(input, { kernel, bias }),
    gradFunc: (upstream: tf.Tensor, [savedInput, savedKernel]: tf.Tensor[]) => [
      tf.matMul(upstream, tf.transpose(savedKernel)),
      transposedProduct(savedInput, upstream),
      columnSums(upstream),
    ],
  };
});

/** WASM has a vector kernel for the sigmoid and none for tanh. */
const tanh = (a: tf.Tensor): tf.Tensor => {
  const half = tf.sub(tf.sigmoid(tf.add(a, a)), 0.5);
  return tf.add(half, half);
};

const columns = (a: tf.Tensor, start: number, count: number): tf.Tensor =>
  tf.slice(a, [0, start], [-1, count]);

function opsWith(dense: Ops<tf.Tensor>['dense']): Ops<tf.Tensor> {
  const lstm: Ops<tf.Tensor>['lstm'] = (input, steps, { kernel, bias }) => {
    const [rows, width] = input.shape;
    // A product for each gate costs less than cutting one wide result apart at every step.
    const biases = tf.split(bias, 4, 1);
    const gates = tf.split(kernel, 4, 1).map((part, gate) => ({ kernel: part, bias: biases[gate] }));
    let hidden: tf.Tensor = tf.zeros([rows, kernel.shape[0] - width / steps]);
    let cell = hidden;
    for (let step = 0; step < steps; step++) {
      const seen = tf.concat([columns(input, (step * width) / steps, width / steps), hidden], 1);
      const [inputGate, outputGate, forgetGate, candidate] = gates.map((gate) => dense(seen, gate));
      cell = tf.add(tf.mul(tf.sigmoid(forgetGate), cell), tf.mul(tf.sigmoid(inputGate), tanh(candidate)));
      hidden = tf.mul(tf.sigmoid(outputGate), tanh(cell));
    }
    return { hidden, cell };
  };
  return {
    constant: (values) =>
      values.length === 1 ? tf.scalar(values[0]) : tf.tensor2d([...values], [1, values.length]),
    table: (rows) => tf.tensor2d(rows.map((row) => [...row])),
    add: tf.add,
    sub: tf.sub,
    mul: tf.mul,
    div: tf.div,
    abs: tf.abs,
    sign: tf.sign,
    sqrt: tf.sqrt,
    log: tf.log,
    exp: tf.exp,
    relu: tf.relu,
    sigmoid: tf.sigmoid,
    clip: tf.clipByValue,
    rowMean: (a) => tf.mean(a, 1, true),
    columns,
    pick: (a, picked) => tf.gather(a, tf.tensor1d([...picked], 'int32'), 1),
    concat: (parts) => tf.concat([...parts], 1),
    dense,
    lstm,
  };
}

/** `tf.tidy` for work whose result holds no tensors. */
export function freeingTensors<T>(work: () => T): T {
  tf.engine().startScope();
  try {
    return work();
  } finally {
    tf.engine().endScope();
  }
}

const differentiableOps = opsWith((input, { kernel, bias }) => differentiableAffine(input, kernel, bias));

function gradientsOf(
  weights: Readonly<Record<string, tf.Tensor>>,
  lossOf: (ops: Ops<tf.Tensor>, weights: Readonly<Record<string, tf.Tensor>>) => tf.Tensor,
): ReturnType<TensorOps['gradientsOf']> {
  const named = (tensors: tf.Tensor[]): Record<string, tf.Tensor> =>
    Object.fromEntries(Object.keys(weights).map((name, index) => [name, tensors[index]]));
  const { value, grads } = tf.valueAndGrads((...tensors: tf.Tensor[]) =>
    lossOf(differentiableOps, named(tensors)),
  )(Object.values(weights));
  return { loss: valuesOf(value)[0], gradients: named(grads) };
}

const operations = {
  ...opsWith(affine),
  fromValues: (values: Float32Array, rows: number) => tf.tensor2d(values, [rows, values.length / rows]),
  valuesOf,
  freeingTensors,
  matMul: tf.matMul,
  transpose: tf.transpose,
  transposedProduct,
  columnSums,
  mean: tf.mean,
  neg: tf.neg,
  step: tf.step,
  rowsFrom: (a: tf.Tensor, start: number) => tf.slice(a, [start, 0]),
  pickRows: (a: tf.Tensor, rows: Int32Array) => tf.gather(a, tf.tensor1d(rows, 'int32')),
  splitRows: (a: tf.Tensor, parts: number) => tf.split(a, parts),
  joinRows: (parts: readonly tf.Tensor[]) => tf.concat([...parts]),
  asOneRow: (a: tf.Tensor) => tf.reshape(a, [1, -1]),
  gradientsOf,
} satisfies Record<keyof TensorOps, unknown>;

/** The core's `Tensor` is opaque, so every one that comes back to these operations is one that they made. */
export const tensorOps = operations as unknown as TensorOps;
