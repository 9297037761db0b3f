import { describe, expect, it } from 'vitest';
import { seenShareOf } from '../../../src/core/seen-hours/seen-hours.js';
import { trainingPeriodOf } from '../../../src/core/seen-hours/training-period.js';
import { sliceSeries } from '../../../src/core/series/series.js';
import { syntheticDays } from '../../support/market.js';

describe('a training period', () => {
  const series = syntheticDays(40);
  const period = trainingPeriodOf({
    name: 'a.csv',
    sha256: '',
    synthetic: true,
    series: sliceSeries(series, 0, 24 * 20),
  });

  it.each([
    ['a part of itself', sliceSeries(series, 50, 200), true],
    ['a few of its hours', sliceSeries(series, 50, 55), true],
    ['a longer series that holds it', series, true],
    ['itself at other prices', { ...series, energy: series.energy.map((usd) => usd * 2) }, true],
    ['the hours that follow', sliceSeries(series, 24 * 20, 24 * 40), false],
    ['the same dates in another market', syntheticDays(20, { market: 'texas' }), false],
  ])('knows whether it has seen %s', (_, other, seen) => expect(seenShareOf(other, [period]) > 0).toBe(seen));
});
