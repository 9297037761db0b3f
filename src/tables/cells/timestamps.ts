import { MS_PER_DAY, MS_PER_HOUR, MS_PER_MINUTE } from '../../core/series/time.js';
import { DATE_ORDERS, dateMs, isEpoch } from './dates.js';
import { offsetMinutesOf } from './zones.js';

/** A date, then a time of day, AM or PM, and a zone; all but the date may be left out. */
const TIMESTAMP =
  /^'?(.+?)(?:(?:T|,?\s+)(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,]0+)?)?\s*(?:([AP])\.?M\.?)?\s*\(?([A-Z]{1,4}|(?:UTC|GMT)?[+-]\d\d?(?::?\d\d)?)?\)?)?$/i;

/** 24:00 is the midnight that ends a day. */
function timeOfDayMsOf([, , hourText = '0', minute = '0', second = '0', meridiem]: RegExpExecArray): number {
  const written = Number(hourText);
  const hour = meridiem === undefined ? written : (written % 12) + (meridiem.toUpperCase() === 'P' ? 12 : 0);
  const ms = hour * MS_PER_HOUR + Number(minute) * MS_PER_MINUTE + Number(second) * 1000;
  return ms <= MS_PER_DAY &&
    (meridiem === undefined || written <= 12) &&
    Number(minute) < 60 &&
    Number(second) < 60
    ? ms
    : NaN;
}

/** "26.03.2022 00:00 - 26.03.2022 01:00" stands for its start. */
export const isTimeRange = (cell: string): boolean => /:\d\d.* - .*:\d\d/.test(cell);
/** Runs of spaces are collapsed first, because the pattern backtracks for minutes on a long run. */
const matchTimestamp = (cell: string): RegExpExecArray | null =>
  TIMESTAMP.exec(cell.split(' - ', 1)[0].replace(/\s{2,}/g, ' '));

/** What a cell holds, if it is a date at all. */
export function timestampKindOf(cell: string): { hasTime: boolean; hasOffset: boolean } | undefined {
  const parts = cell.length > 80 ? null : matchTimestamp(cell.trim());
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

export interface TimestampCell {
  readonly date: string;
  /** NaN if the time or its zone cannot be read. */
  readonly timeOfDayMs: number;
  readonly offsetMinutes: number;
  readonly isRepeat: boolean;
}

export function parseTimestamp(cell: string): TimestampCell | undefined {
  const parts = matchTimestamp(cell);
  if (parts === null) return undefined;
  // ERCOT marks the repeated hour with "DST".
  const isRepeat = parts[6]?.toUpperCase() === 'DST';
  const hasZone = parts[6] !== undefined && !isRepeat;
  const offsetMinutes = hasZone ? offsetMinutesOf(parts[6]) : isEpoch(cell) ? 0 : NaN;
  return {
    date: parts[1],
    timeOfDayMs: hasZone && Number.isNaN(offsetMinutes) ? NaN : timeOfDayMsOf(parts),
    offsetMinutes,
    isRepeat,
  };
}
