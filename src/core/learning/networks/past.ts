import { CHANNELS, instantMs, lengthOf, stepsIn, type Series } from '../../series/series.js';
import { hourOfDay } from '../../series/time.js';

export const HISTORY_DAYS = 7;
export const HISTORY_HOURS = 24 * HISTORY_DAYS;
export const LATEST_ROWS = HISTORY_DAYS + 1;

/** The mean of each channel for each UTC hour: 24 rows of 5. It stands in for time before a file starts. */
export type TypicalDay = readonly (readonly number[])[];

export function typicalDayOf(series: Series): TypicalDay {
  const sums = Array.from({ length: 24 }, () => CHANNELS.map(() => 0));
  const counts = new Array<number>(24).fill(0);
  for (let row = 0; row < lengthOf(series); row++) {
    const hour = Math.floor(hourOfDay(instantMs(series, row)));
    counts[hour]++;
    CHANNELS.forEach((channel, index) => (sums[hour][index] += series[channel][row]));
  }
  return sums.map((sum, hour) =>
    sum.map((total) => Number((total / Math.max(counts[hour], 1)).toPrecision(4))),
  );
}

/**
 * All that a learned policy is shown, in the data's own units, for a run of rows. There is no clock: the
 * time of day shows in the past itself, so the zone that a file is written in changes nothing.
 */
export interface Past {
  readonly rows: number;
  /** [rows, 168, 5]: the intervals that started 168, 167, … 1 hours earlier. */
  readonly history: Float32Array;
  /** [rows, 8, 5]: the interval that has just ended, then the same one 1, 2, … 7 days before. */
  readonly latest: Float32Array;
}

/** The past of each row from `start` up to `end`. A row's own values, and later ones, are never read. */
export function pastOf(series: Series, typicalDay: TypicalDay, start: number, end: number): Past {
  const rows = end - start;
  const width = CHANNELS.length;
  const stepsPerDay = stepsIn(series, 24);

  // The rows that can be reached, with their channels side by side, so that a run of hours is one copy.
  const first = Math.max(0, start - 1 - stepsIn(series, HISTORY_HOURS));
  const known = new Float32Array((end - 1 - first) * width);
  CHANNELS.forEach((channel, column) =>
    series[channel].subarray(first, end - 1).forEach((value, row) => (known[row * width + column] = value)),
  );

  const gather = (lags: readonly number[]): Float32Array => {
    const values = new Float32Array(rows * lags.length * width);
    const isOneRun = lags.every((lag, index) => lag === lags[0] - index);
    for (let row = start, at = 0; row < end; row++) {
      if (isOneRun && row >= lags[0]) {
        values.set(
          known.subarray((row - lags[0] - first) * width, (row - lags[0] - first + lags.length) * width),
          at,
        );
        at += lags.length * width;
        continue;
      }
      for (const lag of lags) {
        // Before the file starts, take the same time on its first day if that has passed.
        const source = row >= lag ? row - lag : (((row - lag) % stepsPerDay) + stepsPerDay) % stepsPerDay;
        const [table, from] =
          source < row
            ? [known, (source - first) * width]
            : [typicalDay[Math.floor(hourOfDay(instantMs(series, source)))], 0];
        for (let column = 0; column < width; column++) values[at++] = table[from + column];
      }
    }
    return values;
  };

  return {
    rows,
    history: gather(
      Array.from({ length: HISTORY_HOURS }, (_, index) => stepsIn(series, HISTORY_HOURS - index)),
    ),
    latest: gather(Array.from({ length: LATEST_ROWS }, (_, day) => 1 + stepsIn(series, 24 * day))),
  };
}
