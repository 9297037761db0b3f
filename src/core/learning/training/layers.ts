// Layers and their backward passes, built from the basic operations.
import { range } from '../../math/lists.js';
import type { LayerWeights } from '../networks/weights.js';
import type { BasicOps, Tensor, TensorOps } from './tensors.js';

const dense = (ops: BasicOps, input: Tensor, { kernel, bias }: LayerWeights<Tensor>): Tensor =>
  ops.add(ops.matMul(input, kernel), bias);

export const times = (ops: BasicOps, a: Tensor, factor: number): Tensor => ops.mul(a, ops.constant([factor]));

export const oneMinus = (ops: BasicOps, a: Tensor): Tensor => ops.sub(ops.constant([1]), a);

export const columnSums = (ops: BasicOps, a: Tensor): Tensor => ops.matMul(ops.filled(1, 1, a.shape[0]), a);

const rowMean = (ops: BasicOps, a: Tensor): Tensor =>
  times(ops, ops.matMul(a, ops.filled(1, a.shape[1], 1)), 1 / a.shape[1]);

const tanh = (ops: BasicOps, a: Tensor): Tensor =>
  ops.sub(times(ops, ops.sigmoid(times(ops, a, 2)), 2), ops.constant([1]));

/** A dense layer's gradients, from its input and the error at its output. */
export const layerGradients = (
  ops: BasicOps,
  name: string,
  input: Tensor,
  error: Tensor,
): [string, Tensor][] => [
  [`${name}.kernel`, ops.matMul(ops.transpose(input), error)],
  [`${name}.bias`, columnSums(ops, error)],
];

/** The error before a ReLU, from its output `hidden` and the error after the dense layer that reads it. */
export const errorBeforeRelu = (
  ops: BasicOps,
  error: Tensor,
  transposedKernel: Tensor,
  hidden: Tensor,
): Tensor => ops.mul(ops.matMul(error, transposedKernel), ops.step(hidden));

type LstmStep = Readonly<
  Record<'seen' | 'gates' | 'candidate' | 'cellBefore' | 'cell' | 'squashedCell' | 'hidden', Tensor>
>;

const gatesApart = (ops: BasicOps, gates: Tensor): Record<'input' | 'output' | 'forget', Tensor> => {
  const units = gates.shape[1] / 3;
  const [input, output, forget] = range(3).map((gate) => ops.columns(gates, gate * units, units));
  return { input, output, forget };
};

/** Every step of `Ops.lstm`, with what its backward pass needs. */
export function lstmSteps(
  ops: BasicOps,
  sequence: Tensor,
  steps: number,
  layer: LayerWeights<Tensor>,
): LstmStep[] {
  const [rows, width] = [sequence.shape[0], sequence.shape[1] / steps];
  const units = layer.kernel.shape[0] - width;
  const zeros = ops.filled(0, rows, units);
  const taken: LstmStep[] = [];
  for (let step = 0; step < steps; step++) {
    const before = taken.at(-1) ?? { hidden: zeros, cell: zeros };
    const seen = ops.concat([ops.columns(sequence, step * width, width), before.hidden]);
    const sums = dense(ops, seen, layer);
    const gates = ops.sigmoid(ops.columns(sums, 0, 3 * units));
    const { input, output, forget } = gatesApart(ops, gates);
    const candidate = tanh(ops, ops.columns(sums, 3 * units, units));
    const cell = ops.add(ops.mul(forget, before.cell), ops.mul(input, candidate));
    const squashedCell = tanh(ops, cell);
    const hidden = ops.mul(output, squashedCell);
    taken.push({ seen, gates, candidate, cellBefore: before.cell, cell, squashedCell, hidden });
  }
  return taken;
}

/** An LSTM's gradients, from the error at its last hidden state. */
export function lstmGradients(
  ops: BasicOps,
  name: string,
  kernel: Tensor,
  taken: readonly LstmStep[],
  lastError: Tensor,
): [string, Tensor][] {
  const [rows, units] = lastError.shape;
  const hiddenKernel = ops.transpose(ops.rows(kernel, kernel.shape[0] - units, units));
  const throughSigmoid = (error: Tensor, value: Tensor): Tensor =>
    ops.mul(error, ops.mul(value, oneMinus(ops, value)));
  const throughTanh = (error: Tensor, value: Tensor): Tensor =>
    ops.mul(error, oneMinus(ops, ops.mul(value, value)));

  const sumErrors: Tensor[] = [];
  let [hiddenError, laterCellError] = [lastError, ops.filled(0, rows, units)];
  for (let step = taken.length - 1; step >= 0; step--) {
    const { gates, candidate, cellBefore, squashedCell } = taken[step];
    const { input, output, forget } = gatesApart(ops, gates);
    const cellError = ops.add(laterCellError, throughTanh(ops.mul(hiddenError, output), squashedCell));
    sumErrors[step] = ops.concat([
      throughSigmoid(ops.mul(cellError, candidate), input),
      throughSigmoid(ops.mul(hiddenError, squashedCell), output),
      throughSigmoid(ops.mul(cellError, cellBefore), forget),
      throughTanh(ops.mul(cellError, input), candidate),
    ]);
    if (step > 0)
      [hiddenError, laterCellError] = [ops.matMul(sumErrors[step], hiddenKernel), ops.mul(cellError, forget)];
  }
  return layerGradients(ops, name, ops.joinRows(taken.map(({ seen }) => seen)), ops.joinRows(sumErrors));
}

export const withLayers = (ops: BasicOps): TensorOps => ({
  ...ops,
  dense: (input, layer) => dense(ops, input, layer),
  rowMean: (a) => rowMean(ops, a),
  lstm: (sequence, steps, layer) => lstmSteps(ops, sequence, steps, layer)[steps - 1],
});
