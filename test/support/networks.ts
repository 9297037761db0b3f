import { act, newActor } from '../../src/core/learning/networks/actor.js';
import { contextSize, newForecaster, runForecaster } from '../../src/core/learning/networks/forecaster.js';
import { encode } from '../../src/core/learning/networks/encoder.js';
import { HISTORY_SIZE, LATEST_SIZE } from '../../src/core/learning/networks/past.js';
import { keptCopyOf, loadWeights } from '../../src/core/learning/training/kept-weights.js';
import { seededRandom } from '../../src/core/math/random.js';
import { shakerOf } from './shaken.js';
import { computeOn, outputsOf } from './training.js';

/** Untrained networks, shaken so that every weight and bias matters. */
export function randomNetworks(hiddenLayers = 2) {
  const random = seededRandom(5, 'test');
  const shaken = shakerOf(random);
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
  const { workspace } = await computeOn();
  const { rows } = past;
  const [forecaster, actor] = [networks.forecaster, networks.actor].map((each) =>
    keptCopyOf(workspace, each),
  );
  const inputs = [
    [HISTORY_SIZE, past.history],
    [LATEST_SIZE, past.latest],
    [1, soc],
    [3, design],
  ].map(([columns, values]) => ({ rows, columns, values }));
  const [action, forecast] = outputsOf(
    workspace,
    inputs,
    [
      [rows, 7],
      [rows, 5],
    ],
    (ops, history, latest, soc, design) => {
      const { context, forecast } = runForecaster(
        ops,
        loadWeights(ops, forecaster),
        encode(ops, history, latest),
        networks.contextKind,
      );
      return [act(ops, loadWeights(ops, actor), networks.shape, { context, soc, design }), forecast];
    },
  );
  return { onnx, tensorFlow: { action, forecast } };
}

export const largestGap = (a, b) =>
  a.reduce(
    (gap, value, index) => Math.max(gap, Math.abs(value - b[index])),
    a.length === b.length ? 0 : Infinity,
  );
