import { copyRun } from '../../math/matrix.js';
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

const WIDTH = CHANNELS.length;
export const HISTORY_SIZE = HISTORY_HOURS * WIDTH;
export const LATEST_SIZE = LATEST_ROWS * WIDTH;

/** Rows of a series from `firstRow` on, with their channels side by side, so that a run of hours is one copy. */
export interface PastSource {
  readonly series: Series;
  readonly typicalDay: TypicalDay;
  readonly firstRow: number;
  readonly values: Float32Array;
}

/** Fills `values` with as many rows as it holds. */
export function pastSourceOf(
  series: Series,
  typicalDay: TypicalDay,
  firstRow: number,
  values: Float32Array,
): PastSource {
  CHANNELS.forEach((channel, column) => {
    const source = series[channel];
    for (let at = column, row = firstRow; at < values.length; at += WIDTH) values[at] = source[row++];
  });
  return { series, typicalDay, firstRow, values };
}

/** Writes a row's past as the case at `index` of the two tables. The row's own values, and later ones, are never read. */
export type PastWriter = (row: number, history: Float32Array, latest: Float32Array, index: number) => void;

export function pastWriter({ series, typicalDay, firstRow, values }: PastSource): PastWriter {
  const stepsPerDay = stepsIn(series, 24);

  const gathering = (lags: Int32Array): ((row: number, target: Float32Array, at: number) => void) => {
    const isOneRun = lags.every((lag, index) => lag === lags[0] - index);
    return (row, target, at) => {
      if (isOneRun && row >= lags[0])
        return copyRun(values, (row - lags[0] - firstRow) * WIDTH, lags.length * WIDTH, target, at);
      for (let index = 0; index < lags.length; index++, at += WIDTH) {
        const lag = lags[index];
        // Before the file starts, take the same time on its first day if that has passed.
        const source = row >= lag ? row - lag : (((row - lag) % stepsPerDay) + stepsPerDay) % stepsPerDay;
        if (source >= row) target.set(typicalDay[Math.floor(hourOfDay(instantMs(series, source)))], at);
        else copyRun(values, (source - firstRow) * WIDTH, WIDTH, target, at);
      }
    };
  };
  const gatherHistory = gathering(
    Int32Array.from({ length: HISTORY_HOURS }, (_, index) => stepsIn(series, HISTORY_HOURS - index)),
  );
  const gatherLatest = gathering(
    Int32Array.from({ length: LATEST_ROWS }, (_, day) => 1 + stepsIn(series, 24 * day)),
  );

  return (row, history, latest, index) => {
    gatherHistory(row, history, index * HISTORY_SIZE);
    gatherLatest(row, latest, index * LATEST_SIZE);
  };
}

/** The past of each row from `start` up to `end`. */
export function pastOf(series: Series, typicalDay: TypicalDay, start: number, end: number): Past {
  const rows = end - start;
  const firstRow = Math.max(0, start - 1 - stepsIn(series, HISTORY_HOURS));
  const write = pastWriter(
    pastSourceOf(series, typicalDay, firstRow, new Float32Array((end - 1 - firstRow) * WIDTH)),
  );
  const [history, latest] = [HISTORY_SIZE, LATEST_SIZE].map((size) => new Float32Array(rows * size));
  for (let index = 0; index < rows; index++) write(start + index, history, latest, index);
  return { rows, history, latest };
}
