import fc from 'fast-check';
import { expect, it } from 'vitest';
import { whole } from '../../../src/core/results/figures.js';

it('writes a whole number as Intl does, but never as -0', () => {
  const format = new Intl.NumberFormat('en-US', { maximumFractionDigits: 0 });
  const values = fc.oneof(fc.double(), fc.integer(), fc.maxSafeInteger());
  fc.assert(fc.property(values, (value) => whole(value) === format.format(Math.round(value) + 0)));
  expect([-0.2, -999.6, -123, 1234567.5].map(whole)).toEqual(['0', '-1,000', '-123', '1,234,568']);
});
