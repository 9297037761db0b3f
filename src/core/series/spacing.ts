import { MS_PER_MINUTE } from './time.js';

/** Missing time, from its start up to and without its end. */
export interface Gap {
  readonly startMs: number;
  readonly endMs: number;
}

export function isAscending(values: Float64Array): boolean {
  for (let at = 1; at < values.length; at++) if (!(values[at] >= values[at - 1])) return false;
  return true;
}

export const sortedCopy = (values: Float64Array): Float64Array =>
  isAscending(values) ? values : values.slice().sort();

/** The commonest distance between neighbouring times, and the shorter in a tie. They may be unsorted, repeated or NaN. */
export function commonestGapMinutes(timesMs: Float64Array): number | undefined {
  const sorted = sortedCopy(timesMs);
  const counts = new Map<number, number>();
  for (let at = 1; at < sorted.length; at++) {
    const gapMs = sorted[at] - sorted[at - 1];
    if (gapMs > 0) counts.set(gapMs, (counts.get(gapMs) ?? 0) + 1);
  }
  const [commonest] = [...counts].sort(([gapA, countA], [gapB, countB]) => countB - countA || gapA - gapB);
  return counts.size === 0 ? undefined : commonest[0] / MS_PER_MINUTE;
}

export function gapsIn(sortedStartsMs: Float64Array, stepMinutes: number): Gap[] {
  const gaps: Gap[] = [];
  for (let at = 1; at < sortedStartsMs.length; at++) {
    const startMs = sortedStartsMs[at - 1] + stepMinutes * MS_PER_MINUTE;
    if (sortedStartsMs[at] > startMs) gaps.push({ startMs, endMs: sortedStartsMs[at] });
  }
  return gaps;
}
