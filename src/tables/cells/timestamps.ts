import { DateTime, type TokenParser } from 'luxon';
import { MS_PER_DAY, MS_PER_HOUR, MS_PER_MINUTE } from '../../core/series/time.js';
import { quoted } from '../sheets/sheet.js';
import { cellError, cellsOf, type TextTable } from './text-table.js';
import { instantsShowing, offsetMinutesOf, type OffsetAt } from './zones.js';

export const DATE_ORDERS = ['mdy', 'dmy'] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

/** A column of times as they are written. */
export interface Stamps {
  /** Each wall-clock time, as if it were UTC. */
  readonly clocksMs: Float64Array;
  /** Minutes from UTC; NaN where a time does not say. */
  readonly offsets: Float64Array;
  /** Where the file says that a time is the second showing of a repeated hour. */
  readonly repeats?: readonly boolean[];
}

/** A date, then a time of day, AM or PM, and a zone; all but the date may be left out. */
const PARTS =
  /^'?(.+?)(?:(?:T|,?\s+)(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,]0+)?)?\s*(?:([AP])\.?M\.?)?\s*\(?([A-Z]{1,4}|(?:UTC|GMT)?[+-]\d\d?(?::?\d\d)?)?\)?)?$/i;

const PLAIN_DATES = ['yyyy-M-d', 'yyyy/M/d', 'yyyy.M.d', 'yyyyMMdd', 'd.M.yyyy', 'd.M.yy'];
const NAMED_MONTH_DATES = ['MMM', 'MMMM'].flatMap((month) => [
  `d ${month} yyyy`,
  `d-${month}-yyyy`,
  `d-${month}-yy`,
  `${month} d, yyyy`,
  `${month} d yyyy`,
]);
const orderedDates = (first: string, second: string): string[] => [
  ...PLAIN_DATES,
  ...['/', '-'].flatMap((gap) => ['yyyy', 'yy'].map((year) => [first, second, year].join(gap))),
  ...NAMED_MONTH_DATES,
];
const DATE_FORMATS: Readonly<Record<DateOrder, readonly string[]>> = {
  mdy: orderedDates('M', 'd'),
  dmy: orderedDates('d', 'M'),
};
const SPREADSHEET_DAY_ZERO_MS = Date.UTC(1899, 11, 30);

/** Seconds or milliseconds since 1970, which are instants. */
const isEpoch = (text: string): boolean => /^(\d{10}|\d{13})$/.test(text);

/** Building a format's parser costs far more than using it. */
const parsers = new Map<string, TokenParser>();

function parserOf(format: string): TokenParser {
  const parser = parsers.get(format) ?? DateTime.buildFormatParser(format, { locale: 'en-US' });
  parsers.set(format, parser);
  return parser;
}

function dateMs(text: string, order: DateOrder): number {
  // The commonest form by far, and a hundred times faster this way.
  const isoMs = /^\d{4}-\d\d-\d\d$/.test(text) ? Date.parse(text) : NaN;
  if (new Date(isoMs).getUTCDate() === Number(text.slice(8))) return isoMs;
  if (isEpoch(text)) return Number(text) * (text.length === 10 ? 1000 : 1);
  // A spreadsheet's own count of days, left behind when a cell loses its date format.
  if (/^[3-6]\d{4}([.,]\d+)?$/.test(text)) {
    return (
      SPREADSHEET_DAY_ZERO_MS +
      Math.round((Number(text.replace(',', '.')) * MS_PER_DAY) / MS_PER_MINUTE) * MS_PER_MINUTE
    );
  }
  const bare = text.replace(/^(mon|tue|wed|thu|fri|sat|sun)[a-z]*,?\s+/i, '');
  for (const format of DATE_FORMATS[order]) {
    const date = DateTime.fromFormatParser(bare, parserOf(format), { zone: 'utc', locale: 'en-US' });
    if (date.isValid) return date.toMillis();
  }
  return NaN;
}

/** 24:00 is the midnight that ends a day. */
function timeOfDayMs([, , hourText = '0', minute = '0', second = '0', half]: RegExpExecArray): number {
  const written = Number(hourText);
  const hour = half === undefined ? written : (written % 12) + (half.toUpperCase() === 'P' ? 12 : 0);
  const ms = hour * MS_PER_HOUR + Number(minute) * MS_PER_MINUTE + Number(second) * 1000;
  return ms <= MS_PER_DAY &&
    (half === undefined || written <= 12) &&
    Number(minute) < 60 &&
    Number(second) < 60
    ? ms
    : NaN;
}

/** "26.03.2022 00:00 - 26.03.2022 01:00" stands for its start. */
export const isTimeRange = (cell: string): boolean => /:\d\d.* - .*:\d\d/.test(cell);
/** Runs of spaces are closed up first: the pattern would take minutes over a long one. */
const partsOf = (cell: string): RegExpExecArray | null =>
  PARTS.exec(cell.split(' - ', 1)[0].replace(/\s{2,}/g, ' '));

/** What a cell holds, if it is a date at all. */
export function kindOfStamp(cell: string): { hasTime: boolean; hasOffset: boolean } | undefined {
  const parts = cell.length > 80 ? null : partsOf(cell.trim());
  if (
    parts === null ||
    !/\d/.test(cell) ||
    DATE_ORDERS.every((order) => Number.isNaN(dateMs(parts[1], order)))
  )
    return undefined;
  const isNumber = /^[\d.,]+$/.test(parts[1]) && !/\..*\./.test(parts[1]);
  return {
    hasTime: parts[2] !== undefined || (isNumber && !/^(\d{5}|\d{8})$/.test(parts[1])),
    hasOffset: parts[6] !== undefined || isEpoch(parts[1]),
  };
}

interface Clock {
  readonly date: string;
  /** NaN if the time or its zone cannot be read. */
  readonly timeMs: number;
  readonly offset: number;
  readonly isRepeat: boolean;
}

function clockOf(cell: string): Clock | undefined {
  const parts = partsOf(cell);
  if (parts === null) return undefined;
  // ERCOT marks the repeated hour with "DST".
  const isRepeat = parts[6]?.toUpperCase() === 'DST';
  const hasZone = parts[6] !== undefined && !isRepeat;
  const offset = hasZone ? offsetMinutesOf(parts[6]) : isEpoch(cell) ? 0 : NaN;
  return {
    date: parts[1],
    timeMs: hasZone && Number.isNaN(offset) ? NaN : timeOfDayMs(parts),
    offset,
    isRepeat,
  };
}

const spanOf = (values: Float64Array): number =>
  values.reduce((most, value) => Math.max(most, value), -Infinity) -
  values.reduce((least, value) => Math.min(least, value), Infinity);

/**
 * `compact` is for a file that must have no gaps: of the two ways to read 03/04 it takes the one that keeps
 * the rows together, since the other could not be valid.
 */
export function readStamps(
  table: TextTable,
  column: string,
  order: DateOrder | 'compact' | undefined,
): Stamps {
  const cells = cellsOf(table, column);
  const times = new Float64Array(cells.length);
  const offsets = new Float64Array(cells.length).fill(NaN);
  const repeats: boolean[] = [];
  const clocks = new Map<string, Clock>();
  const dates = cells.map((cell, row) => {
    // After an ISO date, the same few times of day come again and again, and are parsed once each.
    const tail =
      cell[4] === '-' && cell[7] === '-' && cell[13] === ':' && cell.length < 30 ? cell.slice(10) : undefined;
    const known = tail === undefined ? undefined : clocks.get(tail);
    const clock = known ?? clockOf(cell);
    if (clock === undefined) throw cellError(table, row, column, 'the time is missing');
    if (tail !== undefined && known === undefined && clock.date.length === 10) clocks.set(tail, clock);
    times[row] = clock.timeMs;
    offsets[row] = clock.offset;
    if (clock.isRepeat) repeats[row] = true;
    return known === undefined ? clock.date : cell.slice(0, 10);
  });

  const readings = (order === 'mdy' || order === 'dmy' ? [order] : DATE_ORDERS).map((each) => {
    // A file has few dates and many rows.
    const known = new Map<string, number>();
    const clocksMs = new Float64Array(dates.length);
    const badRow = dates.findIndex((date, row) => {
      let dayMs = known.get(date);
      if (dayMs === undefined) known.set(date, (dayMs = dateMs(date, each)));
      clocksMs[row] = dayMs + times[row];
      return Number.isNaN(clocksMs[row]);
    });
    return { clocksMs, badRow };
  });
  const [first, second] = readings.filter(({ badRow }) => badRow < 0).map(({ clocksMs }) => clocksMs) as (
    Float64Array | undefined
  )[];
  if (first === undefined) {
    const row = Math.max(...readings.map(({ badRow }) => badRow));
    throw cellError(
      table,
      row,
      column,
      `${quoted(cells[row])} is not a time such as 2024-07-01T13:00:00-07:00`,
    );
  }
  const stamps = { clocksMs: first, offsets, repeats: repeats.length > 0 ? repeats : undefined };
  const differing = second === undefined ? -1 : first.findIndex((value, row) => value !== second[row]);
  if (second === undefined || differing < 0) return stamps;
  if (order === 'compact' && spanOf(first) !== spanOf(second))
    return spanOf(first) < spanOf(second) ? stamps : { ...stamps, clocksMs: second };
  throw cellError(
    table,
    differing,
    column,
    `${quoted(cells[differing])} could be day first or month first. Add --date-order dmy or --date-order mdy.`,
  );
}

/**
 * The instant of each stamp, and NaN for a time that the clocks skipped. A repeated hour that the file does
 * not mark is taken in the order of its rows, so the rows around it must be in order.
 */
export function instantsOf(
  table: TextTable,
  column: string,
  { clocksMs, offsets, repeats }: Stamps,
  offsetAt: OffsetAt | undefined,
): Float64Array {
  const cellAt = (row: number): string => quoted(cellsOf(table, column)[row]);
  const firstRows = new Map<number, number>();
  const instantsMs = new Float64Array(clocksMs.length);
  clocksMs.forEach((clockMs, row) => {
    if (!Number.isNaN(offsets[row])) return void (instantsMs[row] = clockMs - offsets[row] * MS_PER_MINUTE);
    if (offsetAt === undefined)
      throw cellError(
        table,
        row,
        column,
        `${cellAt(row)} has no UTC offset. Name its zone, as in --timezone America/Los_Angeles.`,
      );
    const showings = instantsShowing(offsetAt, clockMs);
    const earlier = showings.at(0) ?? NaN;
    const later = showings.at(1);
    instantsMs[row] = later !== undefined && repeats?.[row] === true ? later : earlier;
    if (later === undefined || repeats !== undefined) return;

    const firstRow = firstRows.get(clockMs);
    if (firstRow === undefined) return void firstRows.set(clockMs, row);
    const isNear = (at: number): boolean => Math.abs(clocksMs[at] - clockMs) <= 2 * MS_PER_HOUR;
    const [before, after] = [Math.max(firstRow - 1, 0), Math.min(row + 1, clocksMs.length - 1)];
    if (clocksMs.subarray(before, after + 1).some((_, index) => !isNear(before + index))) {
      throw cellError(
        table,
        row,
        column,
        `${cellAt(row)} comes twice as the clocks go back, and the rows are not in order, so nothing says which is the first. Sort the file, or give its times offsets.`,
      );
    }
    instantsMs[clocksMs[0] > clocksMs[clocksMs.length - 1] ? firstRow : row] = later;
  });
  return instantsMs;
}

export const skippedTimeError = (table: TextTable, row: number, column: string, zone: string): Error =>
  cellError(
    table,
    row,
    column,
    `${quoted(cellsOf(table, column)[row])} does not exist in ${zone}: the clocks went forward. If the file keeps standard time all year, give a fixed offset such as --timezone UTC-6.`,
  );
