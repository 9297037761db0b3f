import { gainUsdPerYear, netProfitLessGain } from '../../finance/day-ahead-gain.js';
import { HOURS_PER_YEAR } from '../../series/time.js';
import { allServicesOf } from '../../simulation/trading-totals.js';
import type { DataResult } from '../data-result.js';
import { dollars, percent } from '../figures.js';

export const MOST_UNDELIVERED_SHARE = 0.02;
/** Of net profit. */
const LARGE_GAIN_SHARE = 0.1;
/** A share of less than this is a share of rounding error. */
export const LEAST_COMMITTED_MW_HOURS = 1e-6;

function undeliveredNotices({ data, hours, trading }: DataResult): string[] {
  if (trading === undefined) return [];
  const { committedMwHours, undeliveredMwHours, lostPayUsd, penaltyUsd } = allServicesOf(trading);
  const share = undeliveredMwHours / committedMwHours;
  if (committedMwHours < LEAST_COMMITTED_MW_HOURS || share <= MOST_UNDELIVERED_SHARE) return [];
  const usd = ((lostPayUsd + penaltyUsd) * HOURS_PER_YEAR) / hours;
  return [
    `On ${data} the plant did not deliver ${percent(share)} of the reserve and regulation that it committed. These figures count ${dollars(usd)} a year in lost pay and penalties, but a real market may also bar a plant that often falls short.`,
  ];
}

const outcomeOf = (usd: number): string => `a ${usd < 0 ? 'loss' : 'profit'} of ${dollars(Math.abs(usd))}`;

function gainNotices(result: DataResult): string[] {
  const { data, hours, annual } = result;
  const [gainUsd, withoutUsd] = [gainUsdPerYear(result, hours), netProfitLessGain(result, hours)];
  if (Math.abs(gainUsd) <= Math.max(1, LARGE_GAIN_SHARE * Math.abs(annual.netProfit))) return [];
  const effect =
    annual.netProfit < 0 === withoutUsd < 0
      ? 'is a large part of net profit'
      : 'decides whether the plant pays';
  return [
    `On ${data} the day-ahead gain ${effect}: ${outcomeOf(annual.netProfit)} a year with it, and ${outcomeOf(withoutUsd)} without. Do not expect the same gain in another year.`,
  ];
}

/** Nothing in the hour-ahead market. */
export const tradingNotices = (results: readonly DataResult[]): string[] => [
  ...results.flatMap(gainNotices),
  ...results.flatMap(undeliveredNotices),
];
