// What a planner needs of the sunshine beyond its mean: its range, and how today departs from the usual.
import { quantileOf } from '../math/statistics.js';
import type { MarketCalendar } from '../series/market-calendar.js';
import { MAX_PV, stepsIn, type Series } from '../series/series.js';
import { hourlyPvForecast, realTimePvForecast, usualPv } from './sunshine.js';

const DAYS_KEPT = 14;
const CASE_QUANTILES = [0.12, 0.5, 0.85];
/** How much of a dull or bright spell is left an hour later. */
const HOURLY_MEMORY = 0.88;
/** Keeps the ratio of two dim intervals near 1. */
const DIM_PV = 0.1;

/** Equally likely sunshines for an hour, from the same hour of the days that had ended by `endedRows`. */
export function hourlyPvCases(
  series: Series,
  { firstRowOf }: MarketCalendar,
  hour: number,
  endedRows: number,
): number[] {
  const seen: number[] = [];
  for (let earlier = hour - 24; earlier >= 0 && seen.length < DAYS_KEPT; earlier -= 24) {
    const [start, end] = [firstRowOf(earlier), firstRowOf(earlier + 1)];
    if (end <= endedRows)
      seen.push(series.pv.subarray(start, end).reduce((sum, pv) => sum + pv, 0) / (end - start));
  }
  return seen.some((pv) => pv > 0) ? CASE_QUANTILES.map((share) => quantileOf(seen, share)) : [0];
}

/** Forecasts of the hours to come, in which the last row's departure from the usual fades. */
export function pvOutlook(
  series: Series,
  calendar: MarketCalendar,
  endedRows: number,
): (hour: number) => number {
  const last = endedRows - 1;
  const usualLast = last < 0 ? NaN : usualPv(series, last, last);
  const departure = Number.isNaN(usualLast) ? 0 : (series.pv[last] - usualLast) / (usualLast + DIM_PV);
  const now = calendar.hourOf(endedRows);
  return (hour) =>
    Math.min(
      MAX_PV,
      hourlyPvForecast(series, calendar, hour, endedRows) *
        (1 + departure * HOURLY_MEMORY ** (hour - now + 1)),
    );
}

/** The weight of the newest day in the mean error at a time of day. */
const ERROR_WEIGHT = 0.1;

/**
 * The PV to offer in each row, asked for in order. Where a shortfall is fined more than the sale was worth, it is the
 * quantile 1 / (1 + factor) of a logistic error about the forecast.
 */
export function offeredPvOf(series: Series, imbalanceFactor: number): (row: number) => number {
  const errorsBelow = Math.log(Math.max(imbalanceFactor, 1)) / (2 * Math.LN2);
  const errors = new Float64Array(stepsIn(series, 24));
  let forecast = 0;
  return (row) => {
    if (row > 0) {
      const at = (row - 1) % errors.length;
      errors[at] += ERROR_WEIGHT * (Math.abs(series.pv[row - 1] - forecast) - errors[at]);
    }
    forecast = realTimePvForecast(series, row);
    return Math.max(forecast - errorsBelow * errors[row % errors.length], 0);
  };
}
