import fc from 'fast-check';
import { expect, it } from 'vitest';
import { typicalDayOf } from '../../../../src/core/learning/networks/past.js';
import { DAYS_READ, marketView } from '../../../../src/core/learning/trading/market-view.js';
import {
  HOUR_CONTEXT_SIZE,
  hourContext,
  ROW_CONTEXT_SIZE,
  rowContext,
} from '../../../../src/core/learning/trading/operator-context.js';
import {
  PLANNER_CONTEXT_SIZE,
  plannerContexts,
} from '../../../../src/core/learning/trading/planner-context.js';
import { presets } from '../../../../src/core/scenario/presets.js';
import { lengthOf, sliceSeries } from '../../../../src/core/series/series.js';
import { arbitrarySeriesCase } from '../../../../src/testing/index.js';
import { syntheticDays } from '../../../support/market.js';

const typicalDay = typicalDayOf(syntheticDays(2));

function contextsAt(view, row) {
  const { days, dayOf, hourOf } = view.calendar;
  const shared = hourContext(view, hourOf(row));
  return {
    planner: plannerContexts(view, days[dayOf(hourOf(row))]),
    hour: shared.features,
    row: rowContext(view, row, shared),
  };
}

it('gives finite numbers of the stated sizes, on any clock and from the first row', () => {
  fc.assert(
    fc.property(arbitrarySeriesCase(), fc.nat(), ({ plant, series }, drawn) => {
      const view = marketView(series, plant.scenario, typicalDay);
      for (const at of [0, drawn % lengthOf(series), lengthOf(series) - 1]) {
        const { planner, hour, row } = contextsAt(view, at);
        expect([planner[0].length, hour.length, row.length]).toEqual([
          PLANNER_CONTEXT_SIZE,
          HOUR_CONTEXT_SIZE,
          ROW_CONTEXT_SIZE,
        ]);
        expect([...planner.flat(), ...hour, ...row].every(Number.isFinite)).toBe(true);
      }
    }),
    { numRuns: 30 },
  );
});

it('reads nothing older than a live plant keeps', () => {
  const series = syntheticDays(DAYS_READ + 6);
  const [whole, recent] = [0, 3 * 24].map((first) =>
    marketView(sliceSeries(series, first, lengthOf(series)), presets['two-settlement'], typicalDay),
  );
  for (const hour of [0, 9, 15, 23]) {
    const row = 24 * DAYS_READ + hour;
    expect(contextsAt(recent, row)).toEqual(contextsAt(whole, row + 3 * 24));
  }
});
