import {
  HISTORY_HOURS,
  HISTORY_SIZE,
  LATEST_SIZE,
  pastSourceOf,
  pastWriter,
  type Past,
  type TypicalDay,
} from '../../core/learning/networks/past.js';
import { CHANNELS, stepsIn, type Series } from '../../core/series/series.js';

/**
 * Gives the past of up to `batchRows` rows from `first`, for the rows from `start` up to `end`. Each call overwrites
 * what the last one gave, because fresh memory for each batch costs nearly as much as the forecaster does.
 */
export function pastBatches(
  series: Series,
  typicalDay: TypicalDay,
  start: number,
  end: number,
  batchRows: number,
): (first: number) => Past {
  const firstRow = Math.max(0, start - 1 - stepsIn(series, HISTORY_HOURS));
  const values = new Float32Array(Math.max(0, end - 1 - firstRow) * CHANNELS.length);
  const write = pastWriter(pastSourceOf(series, typicalDay, firstRow, values));
  const mostRows = Math.min(batchRows, end - start);
  const [history, latest] = [HISTORY_SIZE, LATEST_SIZE].map((size) => new Float32Array(mostRows * size));

  return (first) => {
    const rows = Math.min(batchRows, end - first);
    for (let index = 0; index < rows; index++) write(first + index, history, latest, index);
    return {
      rows,
      history: history.subarray(0, rows * HISTORY_SIZE),
      latest: latest.subarray(0, rows * LATEST_SIZE),
    };
  };
}
