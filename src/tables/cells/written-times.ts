import { quoted } from '../sheets/cell-text.js';
import { DATE_ORDERS, dateMs, type DateOrder } from './dates.js';
import { cellError, cellsOf, type TextTable } from './text-table.js';
import { parseTimestamp, type TimestampCell } from './timestamps.js';

/** A column of times as they are written. */
export interface WrittenTimes {
  /** Each wall-clock time, as if it were UTC. */
  readonly wallClocksMs: Float64Array;
  /** Minutes from UTC; NaN where a time does not say. */
  readonly offsetsMinutes: Float64Array;
  /** True where the file marks a time as the second of the two when the clocks go back. */
  readonly inRepeatedHour?: readonly boolean[];
}

const extentMs = (values: Float64Array): number =>
  values.reduce((most, value) => Math.max(most, value), -Infinity) -
  values.reduce((least, value) => Math.min(least, value), Infinity);

/**
 * Reads a column of timestamps. The order `compact` is for a file that must have no gaps: 03/04 is read in
 * whichever order gives the shorter span, since the other would leave gaps.
 */
export function readWrittenTimes(
  table: TextTable,
  column: string,
  order: DateOrder | 'compact' | undefined,
): WrittenTimes {
  const cells = cellsOf(table, column);
  const timesOfDayMs = new Float64Array(cells.length);
  const offsetsMinutes = new Float64Array(cells.length).fill(NaN);
  const inRepeatedHour: boolean[] = [];
  const parsedByTime = new Map<string, TimestampCell>();
  const dates = cells.map((cell, row) => {
    // After an ISO date, the same few times of day come again and again, and are parsed once each.
    const afterDate =
      cell[4] === '-' && cell[7] === '-' && cell[13] === ':' && cell.length < 30 ? cell.slice(10) : undefined;
    const known = afterDate === undefined ? undefined : parsedByTime.get(afterDate);
    const parsed = known ?? parseTimestamp(cell);
    if (parsed === undefined) throw cellError(table, row, column, 'the time is missing');
    if (afterDate !== undefined && known === undefined && parsed.date.length === 10)
      parsedByTime.set(afterDate, parsed);
    timesOfDayMs[row] = parsed.timeOfDayMs;
    offsetsMinutes[row] = parsed.offsetMinutes;
    if (parsed.isRepeat) inRepeatedHour[row] = true;
    return known === undefined ? parsed.date : cell.slice(0, 10);
  });

  const readings = (order === 'mdy' || order === 'dmy' ? [order] : DATE_ORDERS).map((each) => {
    // Each date is parsed once, since many rows share it.
    const known = new Map<string, number>();
    const wallClocksMs = new Float64Array(dates.length);
    const badRow = dates.findIndex((date, row) => {
      let dayMs = known.get(date);
      if (dayMs === undefined) known.set(date, (dayMs = dateMs(date, each)));
      wallClocksMs[row] = dayMs + timesOfDayMs[row];
      return Number.isNaN(wallClocksMs[row]);
    });
    return { wallClocksMs, badRow };
  });
  const [first, second] = readings
    .filter(({ badRow }) => badRow < 0)
    .map(({ wallClocksMs }) => wallClocksMs) as (Float64Array | undefined)[];
  if (first === undefined) {
    const row = Math.max(...readings.map(({ badRow }) => badRow));
    throw cellError(
      table,
      row,
      column,
      `${quoted(cells[row])} is not a time such as 2024-07-01T13:00:00-07:00`,
    );
  }
  const written = {
    wallClocksMs: first,
    offsetsMinutes,
    inRepeatedHour: inRepeatedHour.length > 0 ? inRepeatedHour : undefined,
  };
  const differing = second === undefined ? -1 : first.findIndex((value, row) => value !== second[row]);
  if (second === undefined || differing < 0) return written;
  if (order === 'compact' && extentMs(first) !== extentMs(second))
    return extentMs(first) < extentMs(second) ? written : { ...written, wallClocksMs: second };
  throw cellError(
    table,
    differing,
    column,
    `${quoted(cells[differing])} could be day first or month first. Add --date-order dmy or --date-order mdy.`,
  );
}
