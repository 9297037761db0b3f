import * as tf from '@tensorflow/tfjs';
import type { Learning } from '../../core/learning/learning.js';
import { valuesOf, type Tensors } from './ops.js';

const MEAN_DECAY = 0.9;
const SQUARE_DECAY = 0.99;

/** The recent length of the gradient is not known before this many steps. */
const STEPS_BEFORE_LIMIT = 10;

/** Shortens a gradient to `limit` times the recent ones, so that one odd batch does not undo many others. */
function limited(gradient: tf.Tensor, { gradientSquare, updatesDone }: Learning, limit: number): tf.Tensor {
  if (limit === 0 || updatesDone <= STEPS_BEFORE_LIMIT) return gradient;
  const square = valuesOf(gradient).reduce((sum, value) => sum + value * value, 0);
  const recentSquare =
    gradientSquare.reduce((sum, value) => sum + value, 0) / (1 - SQUARE_DECAY ** updatesDone);
  const share = limit * Math.sqrt(recentSquare / square);
  return share > 0 && share < 1 ? tf.mul(gradient, share) : gradient;
}

/** One step of Adam with decoupled weight decay, down the gradients. Call it inside `tf.tidy`. */
export function descend(
  learning: Learning,
  gradients: Tensors,
  rate: number,
  weightDecay: number,
  gradientLimit = 0,
): Learning {
  const entries = Object.entries(learning.weights);
  const updatesDone = learning.updatesDone + 1;
  // All weights as one vector: a dozen operations in place of a dozen for each matrix.
  const joined = tf.concat(entries.map(([name]) => tf.reshape(gradients[name], [-1])));
  const gradient = limited(joined, learning, gradientLimit);
  const current = tf.concat(entries.map(([, { values }]) => tf.tensor1d(values)));

  const blend = (kept: Float32Array, fresh: tf.Tensor, decay: number): tf.Tensor =>
    tf.add(tf.mul(tf.tensor1d(kept), decay), tf.mul(fresh, 1 - decay));
  const mean = blend(learning.gradientMean, gradient, MEAN_DECAY);
  const square = blend(learning.gradientSquare, tf.mul(gradient, gradient), SQUARE_DECAY);
  const stepSize = (rate * Math.sqrt(1 - SQUARE_DECAY ** updatesDone)) / (1 - MEAN_DECAY ** updatesDone);
  const step = tf.mul(tf.div(mean, tf.add(tf.sqrt(square), 1e-9)), stepSize);
  const next = valuesOf(tf.sub(tf.mul(current, 1 - rate * weightDecay), step));

  let offset = 0;
  const weights = Object.fromEntries(
    entries.map(([name, matrix]) => [
      name,
      { ...matrix, values: next.slice(offset, (offset += matrix.values.length)) },
    ]),
  );
  return { weights, updatesDone, gradientMean: valuesOf(mean), gradientSquare: valuesOf(square) };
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
