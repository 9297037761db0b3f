import { expect, it } from 'vitest';
import { operatingLessGain } from '../../../../src/core/market/money.js';
import { bound, evaluate } from '../../../../src/library/index.js';
import { csvOf, scratch } from '../../../support/files.js';
import { syntheticDays } from '../../../support/market.js';

const { write } = scratch();
const optionsFor = () => ({
  design: '15/10/20',
  scenario: 'two-settlement',
  data: write('days.csv', csvOf(syntheticDays(10))),
});

it('sets a policy between plain solar and the bound, by revenue less the day-ahead gain', async () => {
  const options = optionsFor();
  const [{ benchmarks, lawBreaches }] = (await evaluate({ ...options, policy: 'schedule', benchmarks: true }))
    .results;
  expect(Object.keys(benchmarks)).toEqual(['solar', 'schedule', 'mpc', 'policy', 'bound']);
  expect(lawBreaches).toEqual({});
  expect(benchmarks.policy).toEqual(benchmarks.schedule);
  expect(benchmarks.bound.period).toEqual((await bound(options)).results[0].period);

  const usd = ['solar', 'schedule', 'mpc', 'bound'].map((name) => operatingLessGain(benchmarks[name].period));
  expect(usd).toEqual(usd.toSorted((a, b) => a - b));
  expect(benchmarks.mpc.period.dayAheadGain).not.toBe(0);
  expect(benchmarks.mpc.shareOfBound).toBeCloseTo(usd[2] / usd[3], 9);
  expect(benchmarks.mpc.shareAboveSolar).toBeCloseTo((usd[2] - usd[0]) / (usd[3] - usd[0]), 9);
});

it('refuses to follow a schedule in the hour-ahead market', async () => {
  await expect(evaluate({ ...optionsFor(), scenario: 'default', policy: 'schedule' })).rejects.toThrow(
    /hour-ahead market does not have.*--scenario two-settlement/,
  );
});
