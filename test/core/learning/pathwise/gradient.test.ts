import * as tf from '@tensorflow/tfjs';
import fc from 'fast-check';
import { beforeAll, describe, expect, it } from 'vitest';
import { typicalDayOf } from '../../../../src/core/learning/networks/past.js';
import { pathwiseGradients } from '../../../../src/core/learning/pathwise/gradient.js';
import { updateActor } from '../../../../src/core/learning/pathwise/learner.js';
import { defaultTraining } from '../../../../src/core/learning/settings.js';
import { startTraining } from '../../../../src/core/learning/training/adam.js';
import { scoreDesigns } from '../../../../src/core/learning/training/design-scoring.js';
import { tensorsOf } from '../../../../src/core/learning/training/tensors.js';
import { updateForecaster } from '../../../../src/core/learning/training/train-forecaster.js';
import { encodeSeries, withContext } from '../../../../src/core/learning/training/training-series.js';
import { physical } from '../../../../src/core/market/rules/rule-sets.js';
import { seededRandom } from '../../../../src/core/math/random.js';
import { selectBackEnd } from '../../../../src/effects/tensorflow/back-end.js';
import { freeingTensors, tensorOps } from '../../../../src/effects/tensorflow/tensor-ops.js';
import { plantOf, syntheticDays } from '../../../support/market.js';
import { largestGap, randomNetworks } from '../../../support/networks.js';

const notInstalled = () => {
  throw new Error('not installed');
};

describe('training on WASM', () => {
  const series = syntheticDays(2);
  const plant = plantOf('15/10/20');
  const encoded = () => encodeSeries(tensorOps, series, typicalDayOf(series));
  const environmentFor = ({ forecaster, shape }) => ({
    ops: tensorOps,
    rules: physical,
    scenario: plant.scenario,
    shape,
    copies: { real: [withContext(tensorOps, encoded(), forecaster, 'full')], varied: [] },
  });

  beforeAll(() => selectBackEnd('auto', notInstalled));

  it.each([1, 2, 3])(
    'with %d hidden layers, the gradient is the slope of the money earned',
    (hiddenLayers) => {
      const networks = randomNetworks(hiddenLayers);
      // Small logits keep every action off its clip, where the slope is made up on purpose.
      const shrunk = (name) => ({
        ...networks.actor[name],
        values: networks.actor[name].values.map((value) => 0.4 * value),
      });
      const actor = {
        ...networks.actor,
        'logits.kernel': shrunk('logits.kernel'),
        'logits.bias': shrunk('logits.bias'),
      };
      const environment = environmentFor(networks);
      const window = { copy: environment.copies.real[0], plant, startRow: 0, start: { soc: 0.5 } };
      const objective = {
        steps: 48,
        noise: () => 0,
        logitPenalty: 0,
        leftoverUsd: () => 0,
        unitUsd: () => 1,
      };
      const gradients = freeingTensors(() =>
        Object.entries(pathwiseGradients(environment, tensorsOf(tensorOps, actor), [window], objective)).map(
          ([name, tensor]) => [name, tensor.dataSync()],
        ),
      );

      expect(gradients.map(([name]) => name).sort()).toEqual(Object.keys(actor).sort());
      for (const [name, gradient] of gradients) {
        const length = Math.hypot(...gradient);
        const earned = (distance) => {
          const values = actor[name].values.map(
            (value, index) => value - (distance * gradient[index]) / length,
          );
          return scoreDesigns(environment, window.copy, { ...actor, [name]: { ...actor[name], values } }, [
            plant.design,
          ])[0].reduce((sum, usd) => sum + usd);
        };
        expect((earned(3e-4) - earned(-3e-4)) / 6e-4 / length, name).toBeCloseTo(1, 1);
      }
    },
  );

  it("the dense layer's own gradient equals the stock one", () => {
    const inputs = [
      [5, 12],
      [4 + 3, 12],
      [1, 12],
    ].map((shape, seed) => tf.randomNormal(shape, 0, 0.5, 'float32', seed + 1));
    const lossOn = (ops, input, kernel, bias) => tf.sum(ops.lstm(input, 3, { kernel, bias }).hidden);
    const fast = Object.values(
      tensorOps.gradientsOf({ ...inputs }, (ops, given) => lossOn(ops, ...Object.values(given))).gradients,
    );
    const stock = tf.grads((...given) => lossOn(tensorOps, ...given))(inputs);
    expect(fast).toHaveLength(3);
    fast.forEach((gradient, index) =>
      expect(largestGap(gradient.dataSync(), stock[index].dataSync())).toBeLessThan(1e-5),
    );
  });

  it('the forecaster learns, and neither learner leaks tensors', () => {
    const networks = randomNetworks();
    const copies = { real: [encoded()], varied: [] };
    const environment = environmentFor(networks);
    const settings = {
      ...defaultTraining,
      forecaster: { ...defaultTraining.forecaster, updates: 250, batch: 48 },
    };
    const tensorsBefore = tf.memory().numTensors;
    const steps = [{ network: startTraining(networks.forecaster) }];
    while (steps.length <= 250)
      steps.push(updateForecaster(tensorOps, steps.at(-1).network, copies, settings, 1));
    updateActor(
      startTraining(networks.actor),
      environment,
      { min: plant.design, max: plant.design },
      settings,
      1,
    );
    expect(steps[250].loss).toBeLessThan(0.3 * steps[1].loss);
    expect(tf.memory().numTensors).toBe(tensorsBefore);
  });

  it('the fast kernels move the same numbers as plain arrays do', () => {
    const size = fc.integer({ min: 1, max: 40 });
    fc.assert(
      fc.property(size, size, fc.nat(), (rows, columns, seed) =>
        freeingTensors(() => {
          const random = seededRandom(seed, 'kernels');
          const table = Array.from({ length: rows }, () =>
            Array.from({ length: columns }, () => random.index(1000)),
          );
          const tensor = tf.tensor2d(table);
          const [top, left] = [random.index(rows), random.index(columns)];
          const corner = tf.slice(tensor, [0, left], [-1, -1]);
          expect(tf.slice(tensor, [top, left], [-1, 1]).arraySync()).toEqual(
            table.slice(top).map((row) => [row[left]]),
          );
          expect(tf.concat([tensor, corner], 1).arraySync()).toEqual(
            table.map((row) => [...row, ...row.slice(left)]),
          );
          expect(tf.concat([tensor, tensor]).arraySync()).toEqual([...table, ...table]);
          expect(tf.gather(tensor, [top, 0, top]).arraySync()).toEqual([table[top], table[0], table[top]]);
          expect(tf.gather(tensor, [left, 0], 1).arraySync()).toEqual(
            table.map((row) => [row[left], row[0]]),
          );
        }),
      ),
    );
  });
});
