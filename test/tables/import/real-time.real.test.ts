import { expect, it } from 'vitest';
import { readDataFile } from '../../../src/effects/files/read-data-file.js';
import { run } from '../../../src/pipelines/shared/run-pipeline.js';
import { importer } from '../../support/import.js';
import { operatorPath, twoSettlementPath } from '../../support/real.js';

const imported = importer();

/** Checks that each hour of a 15-minute import has the mean real-time price of an hourly file. */
async function expectHourlyMeans({ energyRt }, path, dates = {}) {
  const { series } = await run(readDataFile(path, dates));
  expect(energyRt).toHaveLength(4 * series.energyRt.length);
  const misses = series.energyRt.map((usd, hour) =>
    Math.abs(usd - energyRt.slice(4 * hour, 4 * hour + 4).reduce((sum, each) => sum + each) / 4),
  );
  expect(Math.max(...misses)).toBeLessThan(1e-3);
}

it("ERCOT's quarters join its hourly year, and average to its real-time prices", async () => {
  const path = twoSettlementPath('ercot-2022.csv');
  const energyRt = { path: twoSettlementPath('ercot-2022-real-time-15min.csv.gz') };
  await expectHourlyMeans(await imported({ data: { path }, energyRt }), path);
});

it("EIA's 15-minute prices fall in the right hours as the clocks go forward", async () => {
  const path = twoSettlementPath('caiso-2023.csv');
  const energyRt = { path: operatorPath('eia-wholesale-caiso-lmp-15min-2023-03.csv') };
  const result = await imported({ data: { path }, energyRt, location: 'SP15' });
  await expectHourlyMeans(result, path, { from: '2023-03-11', to: '2023-03-13' });
});
