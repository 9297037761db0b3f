import { InputError } from '../../../core/validation/errors.js';
import type { DateOrder } from '../../cells/dates.js';
import { isTimeRange, timestampKindOf } from '../../cells/timestamps.js';
import { offsetMinutesOf, ZONE_ABBREVIATIONS } from '../../cells/zones.js';
import { quotedList } from '../../sheets/cell-text.js';
import { columnLike, columnNamed, type DetectedTable, type SheetColumn } from './detected-table.js';

/** Which end of its interval a time gives. */
export const TIME_MARKS = ['start', 'end'] as const;
export type TimeMarks = (typeof TIME_MARKS)[number];

export interface TimeOptions {
  readonly timeColumn?: string;
  readonly hourColumn?: string;
  readonly timeMarks?: TimeMarks;
  /** On a day of 25 numbered hours: whether hour 25 is the repeated hour, as CAISO has it, or the last. */
  readonly hour25?: 'repeated' | 'last';
  readonly timezone?: string;
  readonly dateOrder?: DateOrder;
}

/** The columns that say when each row is. */
export interface TimeLayout {
  /** A date, with or without a time. Absent when the date is in `month` and `day`. */
  readonly timestamp?: SheetColumn;
  /** Without a year, the table is a typical year. */
  readonly year?: SheetColumn;
  readonly month?: SheetColumn;
  readonly day?: SheetColumn;
  /** An hour's number, or a time of day. */
  readonly hour?: SheetColumn;
  readonly minute?: SheetColumn;
  /** The number, from 1, of an interval within its hour. */
  readonly interval?: SheetColumn;
  readonly repeatFlag?: SheetColumn;
  readonly offset?: SheetColumn;
  /** Unset when the header does not say. The values then decide: hours from 1 to 24 are hour-ending. */
  readonly marks?: TimeMarks;
  readonly hour25?: TimeOptions['hour25'];
  /** A zone named in the time column's own header. */
  readonly zone?: string;
}

export const timeColumnsOf = (layout: TimeLayout): SheetColumn[] =>
  [
    layout.timestamp,
    layout.year,
    layout.month,
    layout.day,
    layout.hour,
    layout.minute,
    layout.interval,
    layout.repeatFlag,
    layout.offset,
  ].filter((column) => column !== undefined);

const headingWordsOf = ({ label }: SheetColumn): string[] =>
  label
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .toUpperCase()
    .split(/[^A-Z]+/);

/** Zones with daylight saving, by the abbreviations that headers use. */
const PREVAILING_ZONES: Readonly<Record<string, string | undefined>> = {
  EPT: 'America/New_York',
  CPT: 'America/Chicago',
  MPT: 'America/Denver',
  PPT: 'America/Los_Angeles',
  CEST: 'Europe/Brussels',
  EEST: 'Europe/Athens',
  WEST: 'Europe/Lisbon',
};

function zoneInHeader(column: SheetColumn): string | undefined {
  const fixed = /\b(?:UTC|GMT)\s*([+-]\d\d?(?::\d\d)?)/i.exec(column.label);
  if (fixed !== null) return `UTC${fixed[1]}`;
  const words = headingWordsOf(column);
  // Headers often say "EST" for prevailing time, so the only fixed abbreviations trusted are UTC and GMT.
  return (
    words.map((word) => PREVAILING_ZONES[word]).find((zone) => zone !== undefined) ??
    (words.some((word) => word === 'UTC' || word === 'GMT') ? 'UTC' : undefined)
  );
}

function marksOf(column: SheetColumn): TimeMarks | undefined {
  const words = headingWordsOf(column);
  if (
    isTimeRange(column.samples[0] ?? '') ||
    /start|begin/.test(column.key) ||
    words.includes('HB') ||
    words.includes('FROM')
  )
    return 'start';
  return /ending|(interval|period|hour|time)end|^end/.test(column.key) ||
    words.some((word) => ['END', 'HE', 'TO'].includes(word))
    ? 'end'
    : undefined;
}

/** A bare number is a time only if its column's name says so, or a price near 45,000 would pass for a spreadsheet date. */
const timestampKindOfColumn = (column: SheetColumn): ReturnType<typeof timestampKindOf> => {
  if (
    column.samples.length === 0 ||
    (column.isNumeric && !/\..*\./.test(column.samples[0]) && !/time|date|epoch|^ts$/.test(column.key))
  )
    return undefined;
  const kinds = column.samples.slice(0, 3).map(timestampKindOf);
  const [first] = kinds;
  // One cell cannot tell: spreadsheets drop the time from a midnight, and workbooks add 00:00 to a plain date.
  const hasTime =
    kinds.some((kind) => kind?.hasTime) &&
    column.samples.some((cell) => !/[T ]0?0:00(:00)?$|12:00(:00)? AM$/i.test(cell));
  return first && { hasTime, hasOffset: first.hasOffset };
};

/** Higher is better: times that need no zone, then interval starts. -1 is for publication times and other columns. */
function timeColumnRank(column: SheetColumn): number {
  const kind = timestampKindOfColumn(column);
  if (kind === undefined || /publish|updat|creat|modif|retriev/.test(column.key)) return -1;
  const isAbsolute = kind.hasOffset || zoneInHeader(column) === 'UTC';
  const isLocalToo = kind.hasOffset && !/(Z|[+-]00:?00)$/.test(column.samples[0]);
  const marks = marksOf(column);
  return kind.hasTime
    ? 10 + 8 * Number(isAbsolute) + (marks === 'start' ? 4 : marks === undefined ? 2 : 0) + Number(isLocalToo)
    : 0;
}

export function timeLayoutOf(detected: DetectedTable, options: TimeOptions): TimeLayout {
  const { columns, sheet } = detected;
  const like = (pattern: RegExp): SheetColumn | undefined => columnLike(detected, pattern);
  const named =
    options.timeColumn === undefined ? undefined : columnNamed(detected, '--time-column', options.timeColumn);
  const timestamp =
    named ??
    columns
      .filter((column) => timeColumnRank(column) >= 0)
      .sort((a, b) => timeColumnRank(b) - timeColumnRank(a))
      .at(0);
  const shared = {
    repeatFlag: like(/^(repeatedhour|dst)(flag)?$/),
    offset: columns.find(
      ({ key, samples }) =>
        /^(timezone|tz|utcoffset)$/.test(key) &&
        samples.length > 0 &&
        samples.every((cell) => cell in ZONE_ABBREVIATIONS || !Number.isNaN(offsetMinutesOf(cell))),
    ),
  };
  if (
    timestamp !== undefined &&
    options.hourColumn === undefined &&
    (timestampKindOfColumn(timestamp)?.hasTime ?? true)
  ) {
    return {
      ...shared,
      timestamp,
      marks: options.timeMarks ?? marksOf(timestamp),
      zone: zoneInHeader(timestamp),
    };
  }

  const hour =
    options.hourColumn === undefined
      ? (like(
          /^(delivery|opr|operating|trading|local)?(hour|hr|he|hb)(ending|beginning|starting|end|start|number|ofday)?(ept|cpt|ppt|utc|gmt)?$/,
        ) ?? columns.find(({ samples }) => /^\d\d?:\d\d/.test(samples[0] ?? '')))
      : columnNamed(detected, '--hour-column', options.hourColumn);
  const dateColumns = { year: like(/^year$/), month: like(/^month$/), day: like(/^day$/) };
  if (
    hour === undefined ||
    (timestamp === undefined && (dateColumns.month === undefined || dateColumns.day === undefined))
  ) {
    throw new InputError(
      `${sheet.source}: found no ${timestamp ? 'time of day' : 'time column'} among ${quotedList(columns.map(({ name }) => name))}. Name it with --time-column, and --hour-column if the hour stands apart.`,
    );
  }
  return {
    ...shared,
    ...(timestamp ? { timestamp } : dateColumns),
    hour,
    hour25: options.hour25 ?? (hour.key === 'oprhr' ? 'repeated' : undefined),
    minute: like(/^minutes?$/),
    interval: like(/^(delivery)?interval$/),
    marks:
      options.timeMarks ??
      marksOf(hour) ??
      (/^(deliveryhour|oprhr|hournumber)$/.test(hour.key) ? 'end' : undefined),
    zone: zoneInHeader(hour) ?? (timestamp && zoneInHeader(timestamp)),
  };
}
