import { expect, it } from 'vitest';
import { startingChargeNotices } from '../../../../src/core/results/notices/starting-charge.js';
import { tradingNotices } from '../../../../src/core/results/notices/trading.js';
import { scenarioWith, seriesOf } from '../../../support/market.js';

const service = (committedMwHours, undeliveredMwHours) => ({
  committedMwHours,
  undeliveredMwHours,
  lostPayUsd: 10 * undeliveredMwHours,
  penaltyUsd: 5 * undeliveredMwHours,
});

/** Over half a year. */
const noticesOf = ({ netProfit = 1000, dayAheadGain = 0, reserve = service(0, 0), regUp = service(0, 0) }) =>
  tradingNotices([
    {
      data: 'a.csv',
      hours: 4380,
      period: { dayAheadGain },
      annual: { netProfit },
      trading: { reserve, regUp, regDown: service(0, 0) },
    },
  ]);

it.each([
  [1000, 50, undefined],
  [1000, 60, 'a large part of net profit: a profit of $1,000 a year with it, and a profit of $880 without'],
  [-1000, -60, 'a large part of net profit: a loss of $1,000 a year with it, and a loss of $880 without'],
  [
    1000,
    600,
    'decides whether the plant pays: a profit of $1,000 a year with it, and a loss of $200 without',
  ],
  [
    -1000,
    -600,
    'decides whether the plant pays: a loss of $1,000 a year with it, and a profit of $200 without',
  ],
])('a net profit of %i with a gain of %i in half a year', (netProfit, dayAheadGain, text) => {
  expect(noticesOf({ netProfit, dayAheadGain })).toEqual(text ? [expect.stringContaining(text)] : []);
});

it('gives notice when over 2% of all services together is undelivered, but not of rounding error', () => {
  expect(noticesOf({ reserve: service(100, 20), regUp: service(900, 0) })).toEqual([]);
  expect(noticesOf({ reserve: service(1e-12, 1e-12) })).toEqual([]);
  expect(noticesOf({ reserve: service(100, 21), regUp: service(900, 0) })).toEqual([
    expect.stringMatching(/did not deliver 2\.1%.*\$630 a year/),
  ]);
});

it('values the starting charge at the real-time price in the two-settlement market alone', () => {
  const series = { ...seriesOf([{ energy: 0 }, { energy: 0 }]), energyRt: Float64Array.of(50, 50) };
  const results = [{ data: 'a.csv', storedEnergyChangeMwh: -1, annual: { operating: 1000 } }];
  const countIn = (structure) =>
    startingChargeNotices(scenarioWith({ market: { structure } }), [{ series }], results).length;
  expect([countIn('hour-ahead'), countIn('two-settlement')]).toEqual([0, 1]);
});
