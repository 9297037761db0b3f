import type { Weights } from '../networks/weights.js';
import type { Tensor, TensorOps, Tensors } from './tensors.js';

/** A network in training, as plain values that a checkpoint can hold exactly. */
export interface TrainingNetwork {
  readonly weights: Weights;
  readonly updatesDone: number;
  /** Adam's running means of the gradient and of its square, for all weights end to end. */
  readonly gradientMean: Float32Array;
  readonly gradientSquare: Float32Array;
}

export function startTraining(weights: Weights): TrainingNetwork {
  const size = Object.values(weights).reduce((sum, { values }) => sum + values.length, 0);
  return {
    weights,
    updatesDone: 0,
    gradientMean: new Float32Array(size),
    gradientSquare: new Float32Array(size),
  };
}

const MEAN_DECAY = 0.9;
const SQUARE_DECAY = 0.99;

/** The recent length of the gradient is not known before this many steps. */
const STEPS_BEFORE_LIMIT = 10;

/** The share of a gradient to keep, so that it is at most `limit` times as long as the recent ones. */
function shareWithinLimit(
  gradient: Float32Array,
  { gradientSquare, updatesDone }: TrainingNetwork,
  limit: number,
): number {
  const square = gradient.reduce((sum, value) => sum + value * value, 0);
  const recentSquare =
    gradientSquare.reduce((sum, value) => sum + value, 0) / (1 - SQUARE_DECAY ** updatesDone);
  return limit * Math.sqrt(recentSquare / square);
}

/**
 * One step of Adam with decoupled weight decay, down the gradients. Call it inside `freeingTensors`.
 * A `gradientLimit` keeps one odd batch from undoing many others.
 */
export function adamStep(
  ops: TensorOps,
  network: TrainingNetwork,
  gradients: Tensors,
  rate: number,
  weightDecay: number,
  gradientLimit = 0,
): TrainingNetwork {
  const entries = Object.entries(network.weights);
  const updatesDone = network.updatesDone + 1;
  const times = (tensor: Tensor, factor: number): Tensor => ops.mul(tensor, ops.constant([factor]));
  const blend = (kept: Float32Array, fresh: Tensor, decay: number): Tensor =>
    ops.add(times(ops.fromValues(kept, 1), decay), times(fresh, 1 - decay));

  // All weights as one row: a dozen operations in place of a dozen for each matrix.
  const joined = ops.concat(entries.map(([name]) => ops.asOneRow(gradients[name])));
  const isLimited = gradientLimit > 0 && network.updatesDone > STEPS_BEFORE_LIMIT;
  const share = isLimited ? shareWithinLimit(ops.valuesOf(joined), network, gradientLimit) : 1;
  const gradient = share > 0 && share < 1 ? times(joined, share) : joined;
  const current = ops.concat(entries.map(([, { values }]) => ops.fromValues(values, 1)));

  const mean = blend(network.gradientMean, gradient, MEAN_DECAY);
  const square = blend(network.gradientSquare, ops.mul(gradient, gradient), SQUARE_DECAY);
  const stepSize = (rate * Math.sqrt(1 - SQUARE_DECAY ** updatesDone)) / (1 - MEAN_DECAY ** updatesDone);
  const step = times(ops.div(mean, ops.add(ops.sqrt(square), ops.constant([1e-9]))), stepSize);
  const next = ops.valuesOf(ops.sub(times(current, 1 - rate * weightDecay), step));

  let offset = 0;
  const weights = Object.fromEntries(
    entries.map(([name, matrix]) => [
      name,
      { ...matrix, values: next.subarray(offset, (offset += matrix.values.length)) },
    ]),
  );
  return { weights, updatesDone, gradientMean: ops.valuesOf(mean), gradientSquare: ops.valuesOf(square) };
}

/** A short warm-up, then a cosine from the peak down to nearly nothing. */
export function learningRateAt(peak: number, update: number, updates: number): number {
  const warmUp = Math.min(1, (update + 1) / (0.02 * updates));
  return peak * warmUp * (0.01 + 0.99 * Math.cos((Math.PI * update) / (2 * updates)) ** 2);
}
