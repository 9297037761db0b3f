// What the tuning of TensorFlow.js on WASM is worth: stock time over tuned time, on the shapes that training uses.
import * as tf from '@tensorflow/tfjs';
import '@tensorflow/tfjs-backend-wasm';
import { typicalDayOf } from '../dist/core/learning/networks/past.js';
import { syntheticYear } from '../dist/core/series/synthetic.js';
import { tensorOps } from '../dist/effects/tensorflow/tensor-ops.js';
import { encodeSeries } from '../dist/core/learning/training/training-series.js';
import { installFastKernels } from '../dist/effects/tensorflow/wasm-kernels.js';
import { rounded, secondsOf } from './support/measure.js';

tf.enableProdMode();
await tf.setBackend('wasm');

function repeated(times, work) {
  const once = () => tf.tidy(() => void work());
  once();
  return secondsOf(() => Array.from({ length: times }, once));
}

const [inputs, errors] = [tf.randomNormal([768, 128]), tf.randomNormal([768, 64])];
const flagged = await repeated(50, () => tf.matMul(inputs, errors, true));
const transposed = await repeated(50, () => tensorOps.transposedProduct(inputs, errors));

const series = syntheticYear({ market: 'california', year: 2030, seed: 1, stepMinutes: 60 });
const encoding = () => repeated(3, () => encodeSeries(tensorOps, series, typicalDayOf(series)));
const stock = await encoding();
installFastKernels();

console.table({
  'a weight gradient': rounded(flagged / transposed),
  'preparing a year': rounded(stock / (await encoding())),
});
