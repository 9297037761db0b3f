import fc from 'fast-check';
import { expect, it } from 'vitest';
import { pastOf, typicalDayOf } from '../../../../src/core/learning/networks/past.js';
import { changedFrom, seriesOf, syntheticDays } from '../../../support/market.js';

const typicalDay = typicalDayOf(syntheticDays(3, { seed: 9 }));

it('never holds the present or the future, at any step', () => {
  fc.assert(
    fc.property(fc.integer({ min: 5, max: 60 }), fc.nat(), (stepMinutes, at) => {
      const series = syntheticDays(9, { stepMinutes });
      const row = at % series.pv.length;
      const start = Math.max(0, row - 3);
      expect(pastOf(changedFrom(series, row), typicalDay, start, row + 1)).toEqual(
        pastOf(series, typicalDay, start, row + 1),
      );
    }),
  );
});

it('samples finer data by the hour, beside the interval that has just ended', () => {
  const series = seriesOf(
    Array.from({ length: 800 }, (_, row) => ({ energy: row })),
    15,
  );
  const { history, latest } = pastOf(series, typicalDay, 700, 701);
  const energyOf = (values) => [...values].filter((_, index) => index % 5 === 1);
  expect(energyOf(history)).toEqual(Array.from({ length: 168 }, (_, hour) => 700 - 4 * (168 - hour)));
  expect(energyOf(latest)).toEqual(Array.from({ length: 8 }, (_, day) => 699 - 96 * day));
});
