import { range } from '../math/lists.js';
import { correlationOf } from '../math/statistics.js';
import type { TrainingPeriod } from './training-period.js';

type MeansByDay = TrainingPeriod['dailyMeans'];

/** Days since 1970. `end` is left out. */
interface DaySpan {
  readonly start: number;
  readonly end: number;
}

/** Changes from day to day, over a run of days. */
interface DayChanges {
  readonly pv: readonly number[];
  readonly energy: readonly number[];
}

/** The whole UTC days in any week. Fewer would match by chance. */
const RUN_DAYS = 6;
/** Every run is tried against every other, so to find a copy takes a near-perfect match. */
const EXACT_CORRELATION = 0.99999;
/** A scaled copy of PV may be clipped. */
const CLIPPED_CORRELATION = 0.95;
/** Beside a copy only one run can be the original, so a rough match will do. */
const ROUGH_CORRELATION = 0.8;

/** Each run, by its first day. */
function runsOf(means: MeansByDay): Map<number, DayChanges> {
  const runFrom = (first: number): DayChanges => {
    const changes = (part: 0 | 1): number[] =>
      range(RUN_DAYS - 1, first).map((day) => means[day + 1][part] - means[day][part]);
    return { pv: changes(0), energy: changes(1) };
  };
  const firstDays = Object.keys(means)
    .map(Number)
    .filter((first) => range(RUN_DAYS, first).every((day) => day in means))
    .sort((a, b) => a - b);
  return new Map(firstDays.map((first) => [first, runFrom(first)]));
}

const isSteady = (changes: readonly number[]): boolean => changes.every((change) => change === 0);

const follows = (changes: readonly number[], original: readonly number[], least: number): boolean =>
  (isSteady(changes) && isSteady(original)) || correlationOf(changes, original) >= least;

/** A tariff repeats its prices from one day to the next, so only sunshine tells its weeks apart. */
const isTariff = (run: DayChanges): boolean => run.energy.includes(0);

/** The pattern of days that rose. A copy keeps it, and unlike a correlation it is not swayed by one spike. */
const risesOf = (run: DayChanges): string =>
  (isTariff(run) ? run.pv : run.energy).map((change) => Number(change > 0)).join('');

/** Both must match, because a tariff repeats its prices, and a typical year its sunshine, in years that are new. */
const isCopy = (run: DayChanges, original: DayChanges): boolean =>
  follows(run.energy, original.energy, EXACT_CORRELATION) &&
  follows(run.pv, original.pv, isTariff(run) ? EXACT_CORRELATION : CLIPPED_CORRELATION);

const isRoughCopy = (run: DayChanges | undefined, original: DayChanges | undefined): boolean =>
  run !== undefined &&
  original !== undefined &&
  follows(run.energy, original.energy, ROUGH_CORRELATION) &&
  follows(run.pv, original.pv, ROUGH_CORRELATION);

/** The first day of the last run reached from `first` by hops of up to a run, through runs that match. */
function reach(first: number, direction: 1 | -1, matches: (first: number) => boolean): number {
  let reached = first;
  for (let next = first + direction; Math.abs(next - reached) <= RUN_DAYS; next += direction) {
    if (matches(next)) reached = next;
  }
  return reached;
}

/** Joins spans across gaps too short to test, such as the day that two copied weeks share. */
function joined(spans: readonly DaySpan[]): DaySpan[] {
  const all: DaySpan[] = [];
  for (const span of [...spans].sort((a, b) => a.start - b.start)) {
    const last = all.at(-1);
    if (last === undefined || span.start - last.end >= RUN_DAYS) all.push(span);
    else all[all.length - 1] = { start: last.start, end: Math.max(last.end, span.end) };
  }
  return all;
}

/**
 * The spans of days that copy `trained`'s days of other dates. Each grows from one run in exact proportion to its
 * original, through the days on both sides that were rounded, capped or otherwise lightly edited.
 */
export function movedDaysOf(here: MeansByDay, trained: MeansByDay): DaySpan[] {
  const [hereRuns, trainedRuns] = [runsOf(here), runsOf(trained)];
  const byRises = new Map<string, [first: number, run: DayChanges][]>();
  for (const [first, run] of trainedRuns) {
    const rises = risesOf(run);
    if (!byRises.has(rises)) byRises.set(rises, []);
    byRises.get(rises)?.push([first, run]);
  }

  const spans: DaySpan[] = [];
  for (const [first, run] of hereRuns) {
    if (first + RUN_DAYS <= (spans.at(-1)?.end ?? -Infinity)) continue;
    const source = byRises.get(risesOf(run))?.find(([day, other]) => day !== first && isCopy(run, other));
    if (source === undefined) continue;
    const movedByDays = first - source[0];
    const matches = (day: number): boolean =>
      isRoughCopy(hereRuns.get(day), trainedRuns.get(day - movedByDays));
    spans.push({ start: reach(first, -1, matches), end: reach(first, 1, matches) + RUN_DAYS });
  }
  return joined(spans);
}
