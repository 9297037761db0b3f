import { CHANNELS, instantMs, lengthOf, rowAt, type Channel, type Series } from './series.js';
import { HOURS_PER_YEAR, MS_PER_HOUR } from './time.js';

/** Rows of one of several series, from `start` up to, and without, `end`. */
export interface Stretch {
  readonly series: number;
  readonly start: number;
  readonly end: number;
}

export const hoursIn = (all: readonly Series[], stretches: readonly Stretch[]): number =>
  stretches.reduce(
    (hours, { series, start, end }) => hours + ((end - start) * all[series].stepMinutes) / 60,
    0,
  );

const rowsWithin = (series: Series, other: Series): [start: number, end: number] => [
  rowAt(series, other.startMs),
  rowAt(series, instantMs(other, lengthOf(other))),
];

/** Whether two series hold the same data where their dates meet. */
function agree(one: Series, other: Series): boolean {
  const meanWithin = (series: Series, dates: Series, channel: Channel): number => {
    const values = series[channel].subarray(...rowsWithin(series, dates));
    return values.reduce((sum, value) => sum + value, 0) / values.length;
  };
  return CHANNELS.every((channel) => {
    const [a, b] = [meanWithin(one, other, channel), meanWithin(other, one, channel)];
    return Math.abs(a - b) <= 1e-4 * (Math.abs(a) + 0.01);
  });
}

function markRepeats(marks: Uint8Array, series: Series, others: readonly Series[]): void {
  for (const other of others) if (agree(series, other)) marks.fill(1, ...rowsWithin(series, other));
}

/** The rows that `skipped` does not mark with 1. Hours that an earlier series repeats are taken once. */
export function stretchesOf(
  all: readonly Series[],
  skipped: (series: Series) => Uint8Array = (series) => new Uint8Array(lengthOf(series)),
): Stretch[] {
  return all.flatMap((series, index) => {
    const skip = skipped(series);
    markRepeats(skip, series, all.slice(0, index));
    const stretches: Stretch[] = [];
    for (let start = skip.indexOf(0); start >= 0;) {
      const end = skip.includes(1, start) ? skip.indexOf(1, start) : skip.length;
      stretches.push({ series: index, start, end });
      start = skip.indexOf(0, end);
    }
    return stretches;
  });
}

/** The series that hold some hour of their own. Of two that are the same, the first stays. */
export function withoutRepeats(all: readonly Series[]): Series[] {
  const kept = [...all];
  for (let index = kept.length - 1; index >= 0; index--) {
    const repeated = new Uint8Array(lengthOf(kept[index]));
    markRepeats(repeated, kept[index], kept.toSpliced(index, 1));
    if (!repeated.includes(0)) kept.splice(index, 1);
  }
  return kept;
}

/** The share of the calendar that stretches cover. Two summers cover a quarter of it, not a half. */
export function yearShareOf(all: readonly Series[], stretches: readonly Stretch[]): number {
  const covered = new Uint8Array(HOURS_PER_YEAR);
  for (const { series, start, end } of stretches) {
    for (let row = start; row < end; row++) {
      const date = new Date(instantMs(all[series], row));
      // 1970 has no 29 February, which therefore counts as 1 March.
      covered[Date.UTC(1970, date.getUTCMonth(), date.getUTCDate(), date.getUTCHours()) / MS_PER_HOUR] = 1;
    }
  }
  return covered.reduce((hours, each) => hours + each, 0) / HOURS_PER_YEAR;
}
