import { lengthOf, localMs, type Series } from './series.js';

/** Runs of rows that share a local calendar month, with the month from 0 to 11. */
export function monthsIn(series: Series): { month: number; start: number; end: number }[] {
  const runs: { month: number; start: number; end: number }[] = [];
  for (let row = 0; row < lengthOf(series); row++) {
    const month = new Date(localMs(series, row)).getUTCMonth();
    if (runs.at(-1)?.month !== month) runs.push({ month, start: row, end: row });
    runs[runs.length - 1].end++;
  }
  return runs;
}
