// PV forecasts for the two-settlement market. They need no training, and look back one week, so a live plant can keep them.
import type { MarketCalendar } from '../series/market-calendar.js';
import { MAX_PV, stepsIn, type Series } from '../series/series.js';

const DAYS_KEPT = 7;
/** Each day counts this much as the day after it. */
const DAY_WEIGHT = 0.8;
/** Keeps the ratio of two dim intervals near 1. */
const DIM_PV = 0.05;
/** How much of a departure from the usual is left an hour later. */
const HOURLY_MEMORY = 0.92;

/** The mean at a row's time of day, over the last days that had ended by `endedRows`. NaN if there are none. */
export function usualPv(series: Series, row: number, endedRows: number): number {
  const stepsPerDay = stepsIn(series, 24);
  let earlier = row - stepsPerDay * Math.max(1, Math.floor((row - endedRows) / stepsPerDay) + 1);
  let [sum, weights] = [0, 0];
  for (let day = 0, weight = 1; day < DAYS_KEPT && earlier >= 0; day++, earlier -= stepsPerDay) {
    sum += weight * series.pv[earlier];
    weights += weight;
    weight *= DAY_WEIGHT;
  }
  return sum / weights;
}

/** The usual sunshine, scaled by how the interval that has just ended compared with its own. */
export function realTimePvForecast(series: Series, row: number): number {
  if (row === 0) return 0;
  const [last, usual] = [series.pv[row - 1], usualPv(series, row, row)];
  const usualLast = usualPv(series, row - 1, row - 1);
  if (Number.isNaN(usualLast)) return last;
  if (usual === 0) return 0;
  const memory = HOURLY_MEMORY ** (series.stepMinutes / 60);
  const forecast = usual + (memory * (last - usualLast) * (usual + DIM_PV)) / (usualLast + DIM_PV);
  return Math.min(Math.max(forecast, 0), MAX_PV, Math.max(1, last));
}

/** The usual sunshine in an hour. `unknown` stands in until that time of day has been seen. */
export function hourlyPvForecast(
  series: Series,
  { firstRowOf }: MarketCalendar,
  hour: number,
  endedRows: number,
  unknown = 0,
): number {
  const [start, end] = [firstRowOf(hour), firstRowOf(hour + 1)];
  let sum = 0;
  for (let row = start; row < end; row++) sum += usualPv(series, row, endedRows);
  const mean = sum / (end - start);
  return Number.isNaN(mean) ? unknown : mean;
}
