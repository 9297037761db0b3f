import { expect, it } from 'vitest';
import { annualise } from '../../../src/core/finance/annual.js';
import { capacityUsdPerYear } from '../../../src/core/finance/capacity.js';
import { capexUsdPerYear } from '../../../src/core/finance/costs.js';
import { presets } from '../../../src/core/scenario/presets.js';
import { near, plantOf, scenarioWith } from '../../support/market.js';

const designOf = (text) => plantOf(text).design;

it.each([
  ['paper-case-1', '14.92/5.98/16.22', 1682],
  ['paper-case-2', '24.77/0/0', 1338],
  ['paper-case-3', '19.41/6.94/17.33', 1917],
  ['paper-case-4', '11.53/9.99/21.42', 1891],
])("%s gives the paper's capital cost for %s", (preset, design, thousands) => {
  expect(Math.abs(capexUsdPerYear(designOf(design), presets[preset]) / 1000 - thousands)).toBeLessThan(1);
});

it.each([
  ['10/5/8', 4 + 2],
  ['10/1/20', 4 + 1],
  ['30/10/40', 10],
  ['0/0/0', 0],
])('%s has %d MW of firm capacity', (design, firmMw) => {
  expect(capacityUsdPerYear(designOf(design), presets.default)).toBeCloseTo(firmMw * 8310 * 12, 6);
});

it('spreads capital cost as an annuity when there is a discount rate', () => {
  // A dollar over 20 years at 8% costs 0.10185221 a year.
  expect(
    capexUsdPerYear(designOf('1/0/0'), scenarioWith({ costs: { discountRate: 0.08 } })) / 1_080_000,
  ).toBeCloseTo(0.10185221, 8);
});

it('annualises a week by 8760 / 168, and takes off operating costs', () => {
  const scenario = scenarioWith({ costs: { pvOperatingUsdPerKwYear: 20 } });
  expect(annualise(designOf('10/0/0'), scenario, 16_800, 168)).toEqual(
    near(
      { operating: 876_000, capacity: 398_880, capex: 540_000, operatingCosts: 200_000, netProfit: 534_880 },
      5,
    ),
  );
});
