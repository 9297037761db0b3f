import { expect, it } from 'vitest';
import { defaultTraining } from '../../../../src/core/learning/settings.js';
import { startTraining } from '../../../../src/core/learning/training/adam.js';
import { forecasterGradient } from '../../../../src/core/learning/training/forecaster-gradient.js';
import { flatWeights, layoutOf, weightsFrom } from '../../../../src/core/learning/training/kept-weights.js';
import { forecasterUpdates } from '../../../../src/core/learning/training/train-forecaster.js';
import { range } from '../../../../src/core/math/lists.js';
import { syntheticDays } from '../../../support/market.js';
import { randomNetworks } from '../../../support/networks.js';
import { computeOn, KERNEL_KINDS, movedAlong, pastFor } from '../../../support/training.js';

const copies = { real: [pastFor(syntheticDays(2))], varied: [] };
const { forecaster } = randomNetworks();

it.each(KERNEL_KINDS)("on %s kernels, the forecaster's gradient is the slope of its loss", async (kind) => {
  const layout = layoutOf(forecaster);
  const ask = (await computeOn(kind)).open(forecasterGradient, {
    layout,
    copies,
    batch: 40,
    variedShare: 0,
    seed: 1,
  });
  const answerAt = (weights) =>
    ask({ weights: flatWeights(weights), update: 0 }, [{ start: 0, count: 40 }])[0];
  for (const [name, { values }] of Object.entries(weightsFrom(layout, answerAt(forecaster).gradient))) {
    const length = Math.hypot(...values);
    const uphill = values.map((value) => value / length);
    const [ahead, behind] = [2e-3, -2e-3].map(
      (distance) => answerAt(movedAlong(forecaster, name, uphill, distance)).loss,
    );
    expect((ahead - behind) / 4e-3 / length, name).toBeCloseTo(1, 1);
  }
});

it('the forecaster learns', async () => {
  const settings = {
    ...defaultTraining,
    forecaster: { ...defaultTraining.forecaster, updates: 250, batch: 48 },
  };
  const update = forecasterUpdates(await computeOn(), startTraining(forecaster), copies, {
    settings,
    seed: 1,
  });
  const losses = range(250).map(() => update().loss);
  expect(losses[249]).toBeLessThan(0.3 * losses[0]);
});
