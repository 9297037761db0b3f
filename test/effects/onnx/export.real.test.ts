import { expect, it } from 'vitest';
import { pastOf } from '../../../src/core/learning/networks/past.js';
import { pathwise } from '../../../src/core/learning/pathwise/learner.js';
import { defaultTrainingFor } from '../../../src/core/learning/settings.js';
import { physical } from '../../../src/core/market/rules/rule-sets.js';
import { defaultScenario } from '../../../src/core/scenario/scenario.js';
import { syntheticYear } from '../../../src/core/series/synthetic.js';
import { readDataFile } from '../../../src/effects/files/read-data-file.js';
import { writeModel } from '../../../src/effects/onnx/model-file.js';
import { openSession } from '../../../src/effects/onnx/session.js';
import { run } from '../../../src/pipelines/shared/run-pipeline.js';
import { finished } from '../../support/market.js';
import { bothRuntimes, largestGap } from '../../support/networks.js';
import { yearPath } from '../../support/real.js';
import { computeOn } from '../../support/training.js';

const seriesOf = async (name) => (await run(readDataFile(yearPath(name)))).series;

it('a trained policy acts alike on ONNX and TensorFlow.js through a year of spikes and one of negative prices', async () => {
  const problem = {
    rules: physical,
    scenario: defaultScenario,
    series: [await seriesOf('ercot-2022')],
    settings: defaultTrainingFor(168, 1, { pvMw: 15, batteryMw: 10, batteryMwh: 20 }),
    seed: 1,
  };
  const compute = await computeOn();
  const { networks, typicalDay } = finished(
    pathwise.learn(problem, pathwise.firstState(problem), { compute }),
  );
  const session = await openSession(writeModel(networks, {}), 'cpu');
  for (const series of [await seriesOf('ercot-2023'), await seriesOf('caiso-2024')]) {
    for (const [start, end] of [
      [0, 1],
      [1, 8],
      [8, 4000],
      [4000, 8760],
    ]) {
      const { onnx, tensorFlow } = await bothRuntimes(
        networks,
        session,
        pastOf(series, typicalDay, start, end),
      );
      expect(largestGap(onnx.action, tensorFlow.action)).toBeLessThan(1e-4);
    }
  }
});

it.each([
  ['california', 'caiso-2023'],
  ['texas', 'ercot-2022'],
])('synthetic %s years have about the means of %s', async (market, name) => {
  const real = await seriesOf(name);
  const years = [1, 2, 3, 4, 5, 6, 7, 8].map((seed) =>
    syntheticYear({ market, year: 2030, seed, stepMinutes: 60 }),
  );
  const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
  for (const [channel, tolerance] of Object.entries({
    pv: 0.05,
    energy: 0.1,
    reserve: 0.3,
    regUp: 0.3,
    regDown: 0.3,
  })) {
    expect(
      Math.abs(mean(years.map((year) => mean(year[channel]))) / mean(real[channel]) - 1),
      channel,
    ).toBeLessThan(tolerance);
  }
});
