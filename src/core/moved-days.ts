import { correlationOf } from './statistics.js';
import type { TrainingPeriod } from './training-period.js';

type MeansByDay = TrainingPeriod['dailyMeans'];

/** Any run of days is tried against any other, so a run must be long enough not to match by chance. */
const RUN_DAYS = 14;
const FEWEST_RUN_DAYS = 6;
const LEAST_PRICE_CORRELATION = 0.99999;
/** Lower, because a scaled copy of PV may be clipped. */
const LEAST_PV_CORRELATION = 0.95;
/** A copy made on the local clock differs for up to three weeks at a clock change that falls on another date. */
const LONGEST_GAP_DAYS = 28;

/** Changes from day to day, over a run of days. */
interface Run {
  readonly firstDay: number;
  readonly pv: readonly number[];
  readonly energy: readonly number[];
}

function runsOf(means: MeansByDay, days: readonly number[], runDays: number): Run[] {
  const changes = (part: 0 | 1): number[] =>
    days.slice(1).map((day, before) => means[day][part] - means[days[before]][part]);
  const [pv, energy] = [changes(0), changes(1)];
  return days
    .slice(0, days.length - runDays + 1)
    .map((firstDay, at) => ({
      firstDay,
      pv: pv.slice(at, at + runDays - 1),
      energy: energy.slice(at, at + runDays - 1),
    }))
    .filter((run) => !isSteady(run.energy));
}

const isSteady = (changes: readonly number[]): boolean => changes.every((change) => change === 0);

/** Which days' prices rose. A copy keeps this, and one spike cannot fake it as it can a correlation. */
const risesOf = ({ energy }: Run): string => energy.map((change) => Number(change > 0)).join('');

/** Both must match, because a tariff repeats its prices, and a typical year its sunshine, in years that are new. */
const isCopy = (run: Run, original: Run): boolean =>
  correlationOf(run.energy, original.energy) >= LEAST_PRICE_CORRELATION &&
  ((isSteady(run.pv) && isSteady(original.pv)) || correlationOf(run.pv, original.pv) >= LEAST_PV_CORRELATION);

const daysOf = (means: MeansByDay): number[] =>
  Object.keys(means)
    .map(Number)
    .sort((a, b) => a - b);

/** The spans of days that copy `trained`'s days of other dates, even if scaled or shifted. `end` is left out. */
export function movedDaysOf(here: MeansByDay, trained: MeansByDay): { start: number; end: number }[] {
  const [hereDays, trainedDays] = [daysOf(here), daysOf(trained)];
  const runDays = Math.min(RUN_DAYS, hereDays.length, trainedDays.length);
  if (runDays < FEWEST_RUN_DAYS) return [];

  const originals = new Map<string, Run[]>();
  for (const run of runsOf(trained, trainedDays, runDays)) {
    const rises = risesOf(run);
    if (!originals.has(rises)) originals.set(rises, []);
    originals.get(rises)?.push(run);
  }

  const spans: { start: number; end: number }[] = [];
  for (const run of runsOf(here, hereDays, runDays)) {
    const alike = originals.get(risesOf(run)) ?? [];
    if (!alike.some((original) => original.firstDay !== run.firstDay && isCopy(run, original))) continue;
    const last = spans.at(-1);
    if (last !== undefined && run.firstDay - last.end <= LONGEST_GAP_DAYS) last.end = run.firstDay + runDays;
    else spans.push({ start: run.firstDay, end: run.firstDay + runDays });
  }
  return spans;
}
