import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { adaptiveForecaster } from '../../../src/core/forecasting/adaptive-forecast.js';
import { byChannel } from '../../../src/core/series/series.js';
import { changedFrom, near, syntheticDays } from '../../support/market.js';

describe.each([60, 20])("the rivals' forecasts at a step of %d minutes", (stepMinutes) => {
  const series = syntheticDays(10, { stepMinutes });
  const [hour, day] = [1, 24].map((hours) => (hours * 60) / series.stepMinutes);
  const spans = [0, hour, day - hour].map((ahead) => ({ ahead, steps: ahead === 0 ? 1 : hour }));

  it('come from earlier rows alone', () =>
    fc.assert(
      fc.property(fc.nat(series.pv.length - 1), (row) => {
        expect(adaptiveForecaster(changedFrom(series, row), spans)(row)).toEqual(
          adaptiveForecaster(series, spans)(row),
        );
      }),
      { numRuns: 15, examples: [[0], [day], [day + 1], [7 * day], [8 * day + 1]] },
    ));

  it('are exact on repeating days', () => {
    const repeating = {
      ...series,
      ...byChannel((channel) => series[channel].map((_, row) => series[channel][row % day])),
    };
    const forecastsAt = adaptiveForecaster(repeating, spans);
    for (let row = day; row < 9 * day; row++) {
      const [{ pv, prices }] = forecastsAt(row);
      expect({ pv, ...prices }).toEqual(
        near(
          byChannel((channel) => repeating[channel][row]),
          6,
        ),
      );
    }
  });
});
