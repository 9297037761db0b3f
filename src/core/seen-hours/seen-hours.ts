import { correlationOf, rankCorrelationOf } from '../math/statistics.js';
import { lengthOf, rowAt, type Series } from '../series/series.js';
import { MS_PER_DAY, MS_PER_MINUTE } from '../series/time.js';
import { movedDaysOf } from './moved-days.js';
import { dailyMeansOf, type TrainingPeriod } from './training-period.js';

/** A file counts as unseen with up to this share of its hours seen, such as a day at one end of a year. */
export const MOST_SEEN_SHARE_OF_UNSEEN = 0.05;

type DailyMeans = readonly [pv: number, energy: number];

/** The rows that fall within a period's dates, and both sides' means for each whole day of them. */
interface Overlap {
  readonly start: number;
  readonly end: number;
  readonly days: readonly { here: DailyMeans; trained: DailyMeans }[];
}

function overlapOf(series: Series, means: TrainingPeriod['dailyMeans'], period: TrainingPeriod): Overlap {
  const start = rowAt(series, Date.parse(period.from));
  const end = rowAt(series, Date.parse(period.to) + period.stepMinutes * MS_PER_MINUTE);
  const days = Object.entries(start < end ? means : {})
    .filter(([day]) => day in period.dailyMeans)
    .map(([day, here]) => ({ here, trained: period.dailyMeans[Number(day)] }));
  return { start, end, days };
}

function isRepeat({ start, end, days }: Overlap): boolean {
  const equal = days.filter(
    ({ here: [pv, energy], trained }) =>
      Math.abs(energy - trained[1]) < 0.006 || (pv > 0 && Math.abs(pv - trained[0]) < 2e-5),
  );
  // Unrelated markets agree on a day's mean now and then, by chance.
  return start < end && equal.length >= days.length / 10;
}

/** Whether a series holds a period's very prices or sunshine, however its file has been renamed, cut or saved. */
export const repeatsHoursOf = (series: Series, period: TrainingPeriod): boolean =>
  isRepeat(overlapOf(series, dailyMeansOf(series), period));

const NEAR_SHARE = 0.05;
/** Lets means near 0 be near each other: in PV, and in $/MWh. */
const NEAR_FLOORS = [0.001, 0.1];
/** A few days of unrelated markets often move alike by chance, so on those only a scaled copy counts. */
const LIKENESS_TESTS = [
  { fewestChanges: 4, correlation: correlationOf, least: 0.9995 },
  { fewestChanges: 28, correlation: rankCorrelationOf, least: 0.9 },
] as const;

/** Whether days are a period's own after some editing: near its means, or rising and falling with them. */
function resembles({ days }: Overlap): boolean {
  const near = days.filter(({ here, trained }) =>
    here.every((mean, at) => Math.abs(mean - trained[at]) <= NEAR_SHARE * Math.abs(mean) + NEAR_FLOORS[at]),
  );
  // Changes from day to day, because all markets share their seasons.
  const movesAlike = (at: number): boolean => {
    const [here, trained] = (['here', 'trained'] as const).map((side) =>
      days.slice(1).map((day, before) => day[side][at] - days[before][side][at]),
    );
    return LIKENESS_TESTS.some(
      ({ fewestChanges, correlation, least }) =>
        here.length >= fewestChanges && correlation(here, trained) >= least,
    );
  };
  return near.length >= days.length / 2 || [0, 1].some(movesAlike);
}

/**
 * 1 for each row that was trained on: it has a training period's dates, and that period's prices or sunshine, even
 * if scaled or shifted; or it copies both from other dates. The same dates in another market are unseen. In doubt it
 * says seen, which claims less.
 */
export function seenRowsOf(series: Series, trainedOn: readonly TrainingPeriod[]): Uint8Array {
  const seen = new Uint8Array(lengthOf(series));
  const means = trainedOn.length > 0 ? dailyMeansOf(series) : {};
  for (const period of trainedOn) {
    const overlap = overlapOf(series, means, period);
    if (resembles(overlap) || isRepeat(overlap)) seen.fill(1, overlap.start, overlap.end);
    for (const moved of movedDaysOf(means, period.dailyMeans)) {
      // The part of a day at each end of the file has no mean, and goes with the day beside it.
      const first = moved.start - 1 in means ? rowAt(series, moved.start * MS_PER_DAY) : 0;
      seen.fill(1, first, moved.end in means ? rowAt(series, moved.end * MS_PER_DAY) : seen.length);
    }
  }
  return seen;
}

export const seenShareOf = (series: Series, trainedOn: readonly TrainingPeriod[]): number =>
  seenRowsOf(series, trainedOn).reduce((rows, seen) => rows + seen, 0) / lengthOf(series);
