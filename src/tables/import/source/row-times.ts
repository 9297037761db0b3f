import { commonestGapMinutes, sortedCopy } from '../../../core/series/spacing.js';
import { MS_PER_HOUR, MS_PER_MINUTE } from '../../../core/series/time.js';
import type { DateOrder } from '../../cells/dates.js';
import { instantsOf } from '../../cells/instants.js';
import { cellsOf, type TextTable } from '../../cells/text-table.js';
import type { WrittenTimes } from '../../cells/written-times.js';
import { offsetMinutesOf, offsetsOf } from '../../cells/zones.js';
import type { SheetColumn } from '../layout/detected-table.js';
import type { PublisherLayout } from '../layout/publishers.js';
import type { TimeLayout, TimeMarks } from '../layout/time-layout.js';
import { retimeClockChangeDays } from './clock-change-days.js';
import type { Notify } from './notify.js';
import { readDates, readHours, readRepeatFlags, readWholeNumbers } from './time-columns.js';
const MINUTES_PER_HOUR = 60;

export interface RowTimes {
  /** When each row's interval starts; NaN for a time that the clocks skipped. */
  readonly startsMs: Float64Array;
  /** The UTC offsets written in the file; NaN where there is none. */
  readonly offsetsMinutes: Float64Array;
  readonly marks: TimeMarks;
}

const countSkippedOrRepeated = (instantsMs: Float64Array): number =>
  sortedCopy(instantsMs).filter((ms, at, sorted) => Number.isNaN(ms) || ms === sorted[at - 1]).length;

/** The times of rows that all belong to one series. `zone` is that of any time with no offset. */
export function readRowTimes(
  table: TextTable,
  layout: TimeLayout & Pick<PublisherLayout, 'intervalMinutes'>,
  zone: string | undefined,
  dateOrder: DateOrder | undefined,
  notify: Notify,
): RowTimes {
  const { hour, interval, repeatFlag, offset } = layout;
  const column = ((layout.timestamp ?? hour) as SheetColumn).name;
  const offsetAt = zone === undefined ? undefined : offsetsOf(zone);
  const dates = readDates(table, layout, dateOrder);
  const hourly = hour && readHours(table, { ...layout, hour }, dates);
  const marks =
    hourly?.marks ??
    layout.marks ??
    (cellsOf(table, column).some((cell) => /[T ]24:00/.test(cell)) ? 'end' : 'start');

  const fromCells = hourly ?? dates;
  const written: WrittenTimes = {
    wallClocksMs: fromCells.wallClocksMs,
    offsetsMinutes: offset
      ? Float64Array.from(cellsOf(table, offset.name), offsetMinutesOf)
      : fromCells.offsetsMinutes,
    inRepeatedHour: repeatFlag ? readRepeatFlags(table, repeatFlag) : fromCells.inRepeatedHour,
  };

  const isNumberedHour = hourly?.hoursMs.every((ms) => ms % MS_PER_HOUR === 0) ?? false;
  const markToStartMs =
    marks === 'start'
      ? 0
      : (isNumberedHour
          ? MINUTES_PER_HOUR
          : (commonestGapMinutes(written.wallClocksMs) ?? MINUTES_PER_HOUR)) * MS_PER_MINUTE;
  const intervals = interval && readWholeNumbers(table, interval, 0, MINUTES_PER_HOUR);
  const fewestPerHour = MINUTES_PER_HOUR / (layout.intervalMinutes ?? MINUTES_PER_HOUR);
  const intervalMs =
    MS_PER_HOUR / (intervals?.reduce((most, number) => Math.max(most, number), fewestPerHour) ?? 1);
  const startWallClocksMs = written.wallClocksMs.map(
    (ms, row) => ms - markToStartMs + Math.max(0, (intervals?.[row] ?? 1) - 1) * intervalMs,
  );
  let startsMs = instantsOf(table, column, { ...written, wallClocksMs: startWallClocksMs }, offsetAt);

  if (hourly !== undefined && offsetAt !== undefined && offset === undefined) {
    const daysMs = written.wallClocksMs.map((ms, row) => ms - hourly.hoursMs[row]);
    retimeClockChangeDays(
      startsMs,
      daysMs,
      startWallClocksMs.map((ms, row) => ms - daysMs[row]),
      offsetAt,
      layout,
      notify,
    );
  }
  if (markToStartMs > 0 && intervals === undefined && countSkippedOrRepeated(startsMs) > 0) {
    // The hour before the clocks go forward may be written as ending at 02:00 or at 03:00. The first was assumed
    // above, so try the second, and keep whichever gives fewer skipped or repeated times.
    const byTrueEnds = instantsOf(table, column, written, offsetAt).map((ms) => ms - markToStartMs);
    if (countSkippedOrRepeated(byTrueEnds) < countSkippedOrRepeated(startsMs)) startsMs = byTrueEnds;
  }
  return { startsMs, offsetsMinutes: written.offsetsMinutes, marks };
}
