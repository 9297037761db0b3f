import type { Matrix } from '../../math/matrix.js';
import type { Ops } from '../networks/ops.js';
import type { Weights } from '../networks/weights.js';

/** A table of numbers that a back end holds, perhaps on a GPU. */
export interface Tensor {
  readonly shape: readonly number[];
}

/** A network's weights, or their gradients, by name. */
export type Tensors = Readonly<Record<string, Tensor>>;

/** All that the learners ask of TensorFlow.js: the networks' own operations, and those of a backward pass. */
export interface TensorOps extends Ops<Tensor> {
  readonly fromValues: (values: Float32Array, rows: number) => Tensor;
  readonly valuesOf: (a: Tensor) => Float32Array;
  /** Frees every tensor that `work` makes, so its result must hold none. */
  readonly freeingTensors: <T>(work: () => T) => T;
  readonly matMul: (a: Tensor, b: Tensor) => Tensor;
  readonly transpose: (a: Tensor) => Tensor;
  /** aᵀ · b. */
  readonly transposedProduct: (a: Tensor, b: Tensor) => Tensor;
  readonly columnSums: (a: Tensor) => Tensor;
  readonly mean: (a: Tensor) => Tensor;
  readonly neg: (a: Tensor) => Tensor;
  /** 1 above zero, and otherwise 0: the slope of a ReLU. */
  readonly step: (a: Tensor) => Tensor;
  readonly rowsFrom: (a: Tensor, start: number) => Tensor;
  readonly pickRows: (a: Tensor, rows: Int32Array) => Tensor;
  readonly splitRows: (a: Tensor, parts: number) => Tensor[];
  readonly joinRows: (parts: readonly Tensor[]) => Tensor;
  readonly asOneRow: (a: Tensor) => Tensor;
  /** Automatic differentiation. `lossOf` must run its network on the operations that it is given. */
  readonly gradientsOf: (
    weights: Tensors,
    lossOf: (ops: Ops<Tensor>, weights: Tensors) => Tensor,
  ) => { readonly loss: number; readonly gradients: Tensors };
}

export const tensorsOf = (ops: TensorOps, weights: Weights): Tensors =>
  Object.fromEntries(
    Object.entries(weights).map(([name, { values, rows }]) => [name, ops.fromValues(values, rows)]),
  );

/** Stacks chosen rows of some tables, all of one width, into a tensor. */
export function stackRows(
  ops: TensorOps,
  count: number,
  tableAt: (index: number) => Matrix,
  rowAt: (index: number) => number,
): Tensor {
  const { columns } = tableAt(0);
  const stacked = new Float32Array(count * columns);
  for (let index = 0; index < count; index++) {
    const start = rowAt(index) * columns;
    stacked.set(tableAt(index).values.subarray(start, start + columns), index * columns);
  }
  return ops.fromValues(stacked, count);
}

/** A dense layer's gradients, from its input and the error at its output. */
export const layerGradients = (
  ops: TensorOps,
  name: string,
  input: Tensor,
  error: Tensor,
): [string, Tensor][] => [
  [`${name}.kernel`, ops.transposedProduct(input, error)],
  [`${name}.bias`, ops.columnSums(error)],
];
