import { describe, expect, it } from 'vitest';
import { windowGradients } from '../../../../src/core/learning/pathwise/gradient.js';
import { keptCopyOf, weightsFrom } from '../../../../src/core/learning/training/kept-weights.js';
import { plantOf, syntheticDays } from '../../../support/market.js';
import { randomNetworks } from '../../../support/networks.js';
import {
  computeOn,
  earningsIn,
  environmentFor,
  KERNEL_KINDS,
  movedAlong,
} from '../../../support/training.js';

const series = syntheticDays(2);
const plant = plantOf('15/10/20');

describe.each(KERNEL_KINDS)('on %s kernels', (kind) => {
  it.each([1, 2, 3])(
    'with %d hidden layers, the gradient is the slope of the money earned',
    async (hiddenLayers) => {
      const compute = await computeOn(kind);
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
      const environment = environmentFor(compute, series, networks);
      const objective = {
        windows: [{ copy: environment.copies.real[0], plant, startRow: 0, start: { soc: 0.5 } }],
        steps: 48,
        noise: new Float32Array(48 * 7),
        logitPenalty: 0,
        leftoverUsd: () => 0,
        unitUsd: () => 1,
      };
      const kept = keptCopyOf(compute.workspace, actor);
      const gradients = weightsFrom(
        kept.layout,
        windowGradients(compute, kept, networks.shape)(objective, 0, 1),
      );
      const earned = earningsIn(compute, environment, actor, plant.design);

      expect(Object.keys(gradients)).toEqual(Object.keys(actor));
      for (const [name, { values }] of Object.entries(gradients)) {
        const length = Math.hypot(...values);
        const downhill = values.map((value) => -value / length);
        const [ahead, behind] = [3e-4, -3e-4].map((distance) =>
          earned(movedAlong(actor, name, downhill, distance)),
        );
        expect((ahead - behind) / 6e-4 / length, name).toBeCloseTo(1, 1);
      }
    },
  );
});
