import type { AuditedInterval } from '../../core/market/laws.js';
import { realTimePriceOf, type TradedInterval } from '../../core/market/trading.js';
import { range, sumOver } from '../../core/math/lists.js';
import { localMs, lengthOf, stepHoursOf, timestampAt, type Series } from '../../core/series/series.js';
import { MS_PER_DAY } from '../../core/series/time.js';

/** An interval of a two-settlement ledger, with its start as a local timestamp. */
export type DayInterval = AuditedInterval &
  Pick<TradedInterval, 'commitment' | 'offer'> & { readonly timestamp: string };

/** One local day of a two-settlement ledger. It has 23, 24 or 25 hours, or fewer at either end of a file. */
export interface TradingDay {
  readonly stepHours: number;
  readonly intervals: readonly DayInterval[];
}

/** Power beyond what was sold a day ahead, which the real-time price settles. */
export const balanceMw = ({ dispatch, commitment }: AuditedInterval): number =>
  dispatch.poiMw - (commitment?.energyMw ?? NaN);

export const balanceUsd = (interval: AuditedInterval, stepHours: number): number =>
  realTimePriceOf(interval.outcome) * balanceMw(interval) * stepHours;

/**
 * The day on which most money changed hands in real time, paid or received. The earliest wins a tie. A file's first
 * day was committed on none of its data, so any other comes before it.
 */
export function tellingDayOf(series: Series, intervalAt: (row: number) => AuditedInterval): TradingDay {
  const stepHours = stepHoursOf(series);
  const dayOf = (row: number): number => Math.floor(localMs(series, row) / MS_PER_DAY);
  let best = { cents: -1, rows: [0] };
  for (let start = 0, end = 0; start < lengthOf(series); start = end) {
    // Where the clock goes back at midnight, the repeated hour stays in the day that has begun.
    while (end < lengthOf(series) && dayOf(end) <= dayOf(start)) end++;
    const rows = range(end - start, start);
    // In whole cents, so that a stored ledger's rounding picks the same day.
    const cents = Math.round(100 * sumOver(rows, (row) => Math.abs(balanceUsd(intervalAt(row), stepHours))));
    if (cents > best.cents || best.rows[0] === 0) best = { cents, rows };
  }
  return {
    stepHours,
    intervals: best.rows.map(
      (row) => ({ ...intervalAt(row), timestamp: timestampAt(series, row) }) as DayInterval,
    ),
  };
}
