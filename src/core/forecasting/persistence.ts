import { stepsIn, type Series } from '../series/series.js';

/** Keeps the ratio of two dim intervals near 1. */
const DIM_PV = 0.02;

/**
 * The last interval's PV, scaled by the change seen at the same time yesterday. Plain persistence lags the
 * sun by a step, which would make every rival that uses it look worse than it is.
 */
export function persistenceForecast(series: Series, row: number): number {
  if (row === 0) return 0;
  const yesterday = row - stepsIn(series, 24);
  if (yesterday < 1) return series.pv[row - 1];
  if (series.pv[yesterday] === 0) return 0;
  const forecast =
    ((series.pv[row - 1] + DIM_PV) * (series.pv[yesterday] + DIM_PV)) / (series.pv[yesterday - 1] + DIM_PV) -
    DIM_PV;
  return Math.min(Math.max(forecast, 0), Math.max(1, series.pv[row - 1]));
}

export const persistenceForecasts = (series: Series): Float64Array =>
  series.pv.map((_, row) => persistenceForecast(series, row));
