import fc from 'fast-check';
import { expect, it } from 'vitest';
import { CUSTOMARY_ACTION } from '../../src/core/market/action.js';
import { physical } from '../../src/core/market/rules/rule-sets.js';
import { constantTrader } from '../../src/core/rivals/constant-trader.js';
import { knownAtGate, knownAtOffer } from '../../src/core/series/market-calendar.js';
import { tradeSeries } from '../../src/core/simulation/trading-rollout.js';
import { bidsOfTrader, timingProperty } from '../../src/testing/index.js';
import { watchfulTrader } from '../../src/testing/watchful-trader.js';

const knowing = (known = {}) =>
  bidsOfTrader(physical, (plant, series) =>
    watchfulTrader(physical, plant, series, { atGate: knownAtGate, atOffer: knownAtOffer, ...known }),
  );

it('holds for a trader that reads all that the calendar allows', () =>
  fc.assert(timingProperty(knowing()), { numRuns: 10 }));

it('holds for a constant action, given as a function from a series to its ledger', () =>
  fc.assert(
    timingProperty(async (plant, series) => [
      ...tradeSeries(physical, plant, series, constantTrader(physical, plant, series, CUSTOMARY_ACTION)),
    ]),
    { numRuns: 4 },
  ));

const more =
  (knownAt, part) =>
  (...inputs) => {
    const known = knownAt(...inputs);
    return { ...known, [part]: known[part] + 1 };
  };

it.each([
  ['the interval after gate closure', { atGate: more(knownAtGate, 'endedRows') }, /committed .* not known/],
  ["tomorrow's first price at gate closure", { atGate: more(knownAtGate, 'pricedHours') }, /committed/],
  [
    "the first day's prices, for a day whose gate closed before the data",
    { atGate: (day) => ({ ...knownAtGate(day), pricedHours: day.firstHour }) },
    /before the data starts/,
  ],
  ['the interval that is being offered', { atOffer: more(knownAtOffer, 'endedRows') }, /point/],
  [
    'the results one interval early',
    { atOffer: (calendar, row) => ({ ...knownAtOffer(calendar, row + 1), endedRows: row }) },
    /point/,
  ],
])('catches a trader that sees %s', async (_, known, message) => {
  const property = timingProperty(knowing(known), { stepMinutes: 60 });
  const { errorInstance } = await fc.check(property, { numRuns: 30, endOnFailure: true });
  expect(String(errorInstance)).toMatch(/The timing law needs .* to stay as it was/);
  expect(String(errorInstance)).toMatch(message);
});

it('refuses bids that stop short, which would prove nothing', async () => {
  const { errorInstance } = await fc.check(
    timingProperty(() => []),
    { endOnFailure: true },
  );
  expect(String(errorInstance)).toMatch(/needs the bids of \d+ rows, and was given 0/);
});
