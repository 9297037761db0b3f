import { range } from '../math/lists.js';
import type { Random } from '../math/random.js';
import { hoursOf, localMs, type Series } from '../series/series.js';
import { MS_PER_DAY } from '../series/time.js';

export const BLOCK_DAYS = 7;
export const BLOCKS_PER_YEAR = 52;
export const RESAMPLED_YEARS = 200;
/** A block stands for its own week of the year, or one this near to it. */
export const SEASON_DAYS = 21;
const DAYS_PER_YEAR = 365.25;

/** A week of one series, starting a whole number of days into it. */
export interface WeekBlock {
  readonly series: number;
  readonly day: number;
}

/** A block, and when it starts, in days since 1970 on the market's clock. */
interface DatedBlock {
  readonly block: WeekBlock;
  readonly date: number;
}

/** For each week of the year, the blocks that may stand for it. */
type RealYear = readonly (readonly WeekBlock[])[];

function realYearOf(blocks: readonly DatedBlock[]): RealYear | undefined {
  const apart = (a: number, b: number): number => Math.min(Math.abs(a - b), DAYS_PER_YEAR - Math.abs(a - b));
  const seasons = range(BLOCKS_PER_YEAR).map((week) =>
    blocks
      .filter(({ date }) => apart(date % DAYS_PER_YEAR, week * BLOCK_DAYS) <= SEASON_DAYS)
      .map(({ block }) => block),
  );
  return seasons.every(({ length }) => length > 0) ? seasons : undefined;
}

/** Data within this much of whole years counts as whole years. */
const SPARE_YEARS = 0.1;

/** Twelve-month stretches that hold all of a run of blocks. They overlap unless it is whole years. */
function yearsIn(blocks: readonly DatedBlock[]): RealYear[] {
  const [first, last] = [blocks[0].date, blocks[blocks.length - 1].date];
  const days = last - first + BLOCK_DAYS;
  const count = Math.max(1, Math.ceil(days / DAYS_PER_YEAR - SPARE_YEARS));
  const yearDays = Math.max(DAYS_PER_YEAR, days / count);
  return range(count).flatMap((index) => {
    const start = first + (count > 1 ? (index * (days - yearDays)) / (count - 1) : 0);
    const within = blocks.filter(({ date }) => date >= start && date + BLOCK_DAYS <= start + yearDays + 1);
    const year = realYearOf(within);
    return year ? [year] : [];
  });
}

/** The real years in some series. Those too short to be a year count when they follow one another, as quarters do. */
function realYearsIn(allSeries: readonly Series[]): RealYear[] {
  const bySeries = allSeries
    .map((series, index) =>
      range(Math.max(0, Math.floor(hoursOf(series) / 24) - BLOCK_DAYS + 1)).map((day) => ({
        block: { series: index, day },
        date: localMs(series, 0) / MS_PER_DAY + day,
      })),
    )
    .filter(({ length }) => length > 0);
  const whole = bySeries.filter((blocks) => realYearOf(blocks) !== undefined);
  const parts = bySeries
    .filter((blocks) => !whole.includes(blocks))
    .flat()
    .sort((a, b) => a.date - b.date);
  const runs: DatedBlock[][] = [];
  parts.forEach((dated, index) => {
    if (index === 0 || dated.date - parts[index - 1].date > 2 * SEASON_DAYS) runs.push([]);
    runs[runs.length - 1].push(dated);
  });
  const years = [...whole, ...runs].flatMap(yearsIn);
  // If no run of files makes a year, seasons from different years may be pieced into one.
  const patchwork = years.length === 0 ? realYearOf(parts) : undefined;
  return patchwork ? [patchwork] : years;
}

/** The whole years of different dates in some series, and at least 1. */
export function countRealYears(allSeries: readonly Series[]): number {
  const dates = new Set(
    allSeries.flatMap((series) =>
      range(Math.round(hoursOf(series) / 24), Math.floor(localMs(series, 0) / MS_PER_DAY)),
    ),
  );
  return Math.max(1, Math.floor(dates.size / DAYS_PER_YEAR + SPARE_YEARS));
}

/**
 * Resamples years a week at a time, each week from its own season. A resampled year draws on one real year, and
 * the real years take turns: a blend of them would have the narrow spread of an average. It gives nothing if
 * some season has no data.
 */
export function resampleYears(allSeries: readonly Series[], random: Random): WeekBlock[][] | undefined {
  const years = realYearsIn(allSeries);
  if (years.length === 0) return undefined;
  return range(RESAMPLED_YEARS).map((index) =>
    years[index % years.length].map((choices) => choices[random.index(choices.length)]),
  );
}

export const RESAMPLED_HOURS = BLOCKS_PER_YEAR * BLOCK_DAYS * 24;

/** What a resampled year earns, from what each day of each series earned. */
export const usdOfYear = (year: readonly WeekBlock[], dailyUsd: readonly Float64Array[]): number =>
  year.reduce(
    (usd, { series, day }) =>
      dailyUsd[series].subarray(day, day + BLOCK_DAYS).reduce((sum, each) => sum + each, usd),
    0,
  );
