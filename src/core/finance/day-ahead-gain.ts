// Net profit holds the day-ahead gain, since the ledger paid it. These set it apart.
import { HOURS_PER_YEAR } from '../series/time.js';
import type { Earnings } from './annual.js';

/** `hours` are those of the period. It is 0 in the hour-ahead market. */
export const gainUsdPerYear = ({ period }: Earnings, hours: number): number =>
  ((period.dayAheadGain ?? 0) * HOURS_PER_YEAR) / hours;

export const netProfitLessGain = (earned: Earnings, hours: number): number =>
  earned.annual.netProfit - gainUsdPerYear(earned, hours);
