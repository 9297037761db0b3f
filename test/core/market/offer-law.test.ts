import { expect, it } from 'vitest';
import { offerClauses } from '../../../src/core/market/offer-law.js';
import { physical } from '../../../src/core/market/rules/rule-sets.js';
import { tradedCase } from '../../support/traded-case.js';

/** What a half-full 10/5/20 plant breaks with this curve and instruction, at $50. */
function brokenBy(pairs, energyMw, input = {}) {
  const { plant, interval } = tradedCase(physical, input);
  const offer = pairs.map(([usdPerMwh, mw]) => ({ usdPerMwh, mw }));
  return offerClauses(plant, { ...interval, offer, bids: { ...interval.bids, energyMw } }, 1e-10).map(
    ({ statement }) => statement,
  );
}

const MISREAD = ['instruction = the curve at the real-time price'];

// prettier-ignore
it.each([
  ['on a ramp', [[40, 0], [60, 4]], [2], [1.99, 2.01]],
  ['below the first point', [[60, 1], [70, 4]], [1], [0, 4]],
  ['above the last', [[10, 1], [20, 4]], [4], [1, 4.01]],
  ['on a rise straight up', [[10, -2], [50, 1], [50, 3], [90, 5]], [1, 2.2, 3], [0.99, 3.01]],
  ['just beside one', [[50.001, 1], [50.001, 3]], [1], [2, 3]],
])('reads a curve %s', (_, pairs, lawful, unlawful) => {
  for (const mw of lawful) expect(brokenBy(pairs, mw)).toEqual([]);
  for (const mw of unlawful) expect(brokenBy(pairs, mw)).toEqual(MISREAD);
});

// prettier-ignore
it('judges every point on the forecast, whether or not it cleared', () => {
  const standing = { forecast: 0.2, pv: 1, sold: { reserveMw: 2, regDownMw: 1 } };
  // 2 MW of forecast sun and 3 of the battery. Downwards, it keeps 1 MW of its 5.
  expect(brokenBy([[0, -4], [50, 0], [900, 5]], 0, standing)).toEqual([]);
  expect(brokenBy([[50, 0], [900, 5.01]], 0, standing)).toEqual([expect.stringContaining('highest point')]);
  expect(brokenBy([[0, -4.01], [50, 0]], 0, standing)).toEqual([expect.stringContaining('lowest point')]);
});

// prettier-ignore
it.each([
  [[], '1 ≤ the number of points'],
  [Array(11).fill([50, 0]), 'the number of points ≤ 10'],
  [[[60, 0], [50, 0]], "a point's price ≤ the next point's"],
  [[[50, 0], [60, -1]], "a point's MW ≤ the next point's"],
  [[[50, NaN]], "a point's MW ≤ the next point's"],
])('refuses a curve that is out of shape (%#)', (pairs, statement) => expect(brokenBy(pairs, 0)).toEqual([statement]));
