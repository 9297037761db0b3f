import { readdirSync } from 'node:fs';
import { expect, it } from 'vitest';
import { csvOf, readJson, scratch, sunstack } from '../support/files.js';
import { syntheticDays } from '../support/market.js';

const { path, write } = scratch();
const data = write('days.csv', csvOf(syntheticDays(2, { year: 2031 })));
write('next.csv', csvOf(syntheticDays(2)));

it('compare sets hybrid beside co-located, with a sweep of oversizing', async () => {
  const flags = [
    '--design',
    '15/5/20',
    '--seeds',
    '1',
    '--oversizing',
    '1.5,3',
    '--training',
    'forecaster.updates=5',
    '--training',
    'pathwise.updates=30',
  ];
  const { stdout } = await sunstack('compare', '--data', data, '--out', path('compare'), ...flags);
  const { hybrid, coLocated, oversizing } = readJson(path('compare', 'compare.json'));
  const [, large] = oversizing;
  expect(readdirSync(path('compare', 'jobs'))).toHaveLength(4);
  expect(large.hybrid.results[0].flows.clippedRecoveredMwh.median).toBeGreaterThan(0);
  expect(large.coLocated.results[0].flows).toMatchObject({
    clippedRecoveredMwh: { max: 0 },
    clippedMwh: large.hybrid.results[0].flows.clippedMwh,
  });
  expect(hybrid.boundOperating[0]).toBeGreaterThan(coLocated.boundOperating[0]);
  expect(hybrid.runs[0].curve).toHaveLength(2);
  expect(stdout).toMatch(/hybrid +co-located[^]*Clipped energy recovered[^]*Oversizing/);
});
