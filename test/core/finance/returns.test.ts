import { describe, expect, it } from 'vitest';
import { internalRateOfReturn, netPresentValue, paybackYears } from '../../../src/core/finance/returns.js';

describe('as a spreadsheet works them', () => {
  it('=NPV(8%, 8000, 9200, 10000, 12000, 14500) - 40000', () =>
    expect(netPresentValue(0.08, [-40_000, 8000, 9200, 10_000, 12_000, 14_500])).toBeCloseTo(1922.06, 2));
  it('=NPV(10%, -10000, 3000, 4200, 6800)', () =>
    expect(netPresentValue(0.1, [0, -10_000, 3000, 4200, 6800])).toBeCloseTo(1188.44, 2));

  it.each([
    [[-70_000, 12_000, 15_000, 18_000, 21_000, 26_000], 0.0866],
    [[-70_000, 12_000, 15_000, 18_000, 21_000], -0.0212],
    [[-70_000, 12_000, 15_000], -0.4435],
  ])('=IRR(%j)', (flows, rate) => expect(internalRateOfReturn(flows).rate).toBeCloseTo(rate, 4));
});

it.each([
  [[-100, -10, -10], 'never changes sign'],
  [[0, 0], 'never changes sign'],
  [[-100, 150, -100], 'no rate'],
  [[-100, 230, -132], 'more than one rate: 10.0% and 20.0%'],
])('%j has no IRR, and says why', (flows, reason) =>
  expect(internalRateOfReturn(flows)).toEqual({ rate: null, reason: expect.stringContaining(reason) }),
);

it.each([
  [[-100, 40, 40, 40], 2.5],
  [[-100, 120, -50, 60], 2.5],
  [[-100, 40, 40], null],
  [[0, 1], 0],
])('%j pays back for good in %s years', (flows, years) => expect(paybackYears(flows)).toBe(years));
