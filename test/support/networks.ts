import * as tf from '@tensorflow/tfjs';
import { act, newActor } from '../../src/core/learning/networks/actor.js';
import { contextSize, newForecaster, runForecaster } from '../../src/core/learning/networks/forecaster.js';
import { tensorsOf } from '../../src/core/learning/training/tensors.js';
import { encodePast } from '../../src/core/learning/training/training-series.js';
import { seededRandom } from '../../src/core/math/random.js';
import { freeingTensors, tensorOps } from '../../src/effects/tensorflow/tensor-ops.js';

/** Untrained networks, shaken so that every weight and bias matters. */
export function randomNetworks(hiddenLayers = 2) {
  const random = seededRandom(5, 'test');
  const shaken = (weights) =>
    Object.fromEntries(
      Object.entries(weights).map(([name, matrix]) => [
        name,
        { ...matrix, values: matrix.values.map((value) => value + 0.05 * random.normal()) },
      ]),
    );
  return {
    forecaster: shaken(newForecaster(8, random)),
    actor: shaken(newActor(contextSize(8, 'full'), 32, hiddenLayers, random)),
    contextKind: 'full',
    shape: { hiddenLayers, referenceDesign: { pvMw: 15, batteryMw: 10, batteryMwh: 15 } },
  };
}

/** The actions and forecasts of TensorFlow.js and of a session that holds the whole model file. */
export async function bothRuntimes(networks, session, past) {
  const random = seededRandom(past.rows, 'plants');
  const soc = Float32Array.from({ length: past.rows }, () => random.between(0.1, 0.9));
  const design = Float32Array.from({ length: 3 * past.rows }, () => random.between(0, 25));
  const onnx = await session.run({
    history: { values: past.history, shape: [past.rows, 168, 5] },
    latest: { values: past.latest, shape: [past.rows, 8, 5] },
    soc: { values: soc, shape: [past.rows, 1] },
    design: { values: design, shape: [past.rows, 3] },
  });
  const tensorFlow = freeingTensors(() => {
    const { context, forecast } = runForecaster(
      tensorOps,
      tensorsOf(tensorOps, networks.forecaster),
      encodePast(tensorOps, past),
      networks.contextKind,
    );
    const inputs = {
      context,
      soc: tf.tensor2d(soc, [past.rows, 1]),
      design: tf.tensor2d(design, [past.rows, 3]),
    };
    return {
      action: act(tensorOps, tensorsOf(tensorOps, networks.actor), networks.shape, inputs).dataSync(),
      forecast: forecast.dataSync(),
    };
  });
  return { onnx, tensorFlow };
}

export const largestGap = (a, b) =>
  a.reduce(
    (gap, value, index) => Math.max(gap, Math.abs(value - b[index])),
    a.length === b.length ? 0 : Infinity,
  );
