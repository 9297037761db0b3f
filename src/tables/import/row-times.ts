import { range } from '../../core/math/lists.js';
import { commonestGapMinutes, sortedCopy } from '../../core/series/spacing.js';
import { MS_PER_DAY, MS_PER_HOUR, MS_PER_MINUTE } from '../../core/series/time.js';
import { InputError } from '../../core/validation/errors.js';
import { cellError, cellsOf, type TextTable } from '../cells/text-table.js';
import { instantsOf, readStamps, type DateOrder, type Stamps } from '../cells/timestamps.js';
import { instantsShowing, offsetMinutesOf, offsetsOf, type OffsetAt } from '../cells/zones.js';
import { quoted } from '../sheets/sheet.js';
import type { Column } from './outline.js';
import type { TimeLayout, TimeMarks } from './time-layout.js';

/** A typical year is held as this leap year, so that a file may have 29 February or not. */
export const TYPICAL_YEAR = 2000;
const HOUR_MINUTES = 60;

export interface RowTimes {
  /** When each row's interval starts; NaN for a time that the clocks skipped. */
  readonly startsMs: Float64Array;
  /** The offsets that the file writes; NaN where it writes none. */
  readonly offsets: Float64Array;
  readonly marks: TimeMarks;
}

function wholeNumbers(table: TextTable, column: Column, least: number, most: number): number[] {
  return cellsOf(table, column.name).map((cell, row) => {
    if (/^\d+([.,]0+)?$/.test(cell) && parseInt(cell) >= least && parseInt(cell) <= most)
      return parseInt(cell);
    throw cellError(
      table,
      row,
      column.name,
      `${quoted(cell)} is not a whole number from ${least} to ${most}`,
    );
  });
}

function datesOf(
  table: TextTable,
  { stamp, year, month, day }: TimeLayout,
  dateOrder: DateOrder | undefined,
): Stamps {
  if (stamp !== undefined) return readStamps(table, stamp.name, dateOrder);
  const years = year && wholeNumbers(table, year, 1900, 2200);
  const [months, days] = [
    wholeNumbers(table, month as Column, 1, 12),
    wholeNumbers(table, day as Column, 1, 31),
  ];
  const clocksMs = Float64Array.from(days, (date, row) => {
    const ms = Date.UTC(years?.[row] ?? TYPICAL_YEAR, months[row] - 1, date);
    if (new Date(ms).getUTCDate() !== date)
      throw cellError(table, row, (day as Column).name, `month ${months[row]} has no day ${date}`);
    return ms;
  });
  return { clocksMs, offsets: new Float64Array(days.length).fill(NaN) };
}

/** Such as 7, 07:00, HE07, 7:15 PM, 07:00 - 08:00, or 02X for a repeated hour. */
const HOUR_CELL =
  /^(?:he|hb)?\s*(\d{1,2})(?:[.,]0+|:([0-5]\d)(?::00)?)?\s*(?:([ap])m)?\s*(x|\*)?(\s*-\s*\d.*)?$/i;

function withHours(
  table: TextTable,
  layout: TimeLayout & { hour: Column },
  dates: Stamps,
): Stamps & { marks: TimeMarks; hoursMs: Float64Array } {
  const { name } = layout.hour;
  const repeats: boolean[] = [];
  const minutes = layout.minute && wholeNumbers(table, layout.minute, 0, 59);
  const hoursMs = Float64Array.from(cellsOf(table, name), (cell, row) => {
    const [, hour, minute = '0', half, mark] = HOUR_CELL.exec(cell) ?? ([] as (string | undefined)[]);
    if (hour === undefined || Number(hour) > 25)
      throw cellError(table, row, name, `${quoted(cell)} is not an hour of the day`);
    if (mark !== undefined) repeats[row] = true;
    const hours =
      half === undefined ? Number(hour) : (Number(hour) % 12) + (half.toLowerCase() === 'p' ? 12 : 0);
    return hours * MS_PER_HOUR + (minutes?.[row] ?? Number(minute)) * MS_PER_MINUTE;
  });

  const [hasZero, hasLast] = [hoursMs.includes(0), hoursMs.some((ms) => ms >= MS_PER_DAY)];
  const isClock = /:/.test(cellsOf(table, name)[0]);
  const marks =
    layout.marks ?? (hasLast && !hasZero ? 'end' : !hasLast && (hasZero || isClock) ? 'start' : undefined);
  if (marks === undefined) {
    throw new InputError(
      `${table.source}: nothing shows whether the column ${name} counts from 0 or from 1. Add --time-marks start or --time-marks end.`,
    );
  }
  const clocksMs = dates.clocksMs.map((ms, row) => Math.floor(ms / MS_PER_DAY) * MS_PER_DAY + hoursMs[row]);
  // A date's own offset is that of its midnight, and may not hold for its hours.
  return {
    clocksMs,
    offsets: dates.offsets.map(() => NaN),
    repeats: repeats.length > 0 ? repeats : undefined,
    marks,
    hoursMs,
  };
}

/** Rows are timed by the clock's own numbers, and this mends the days on which a file numbers hours otherwise. */
function timeNumberedDays(
  startsMs: Float64Array,
  daysMs: Float64Array,
  sinceMidnightMs: Float64Array,
  offsetAt: OffsetAt,
  { hour25: meaning }: TimeLayout,
  say: (message: string) => void,
): void {
  const oddDays = new Map<number, number[]>();
  daysMs.forEach((dayMs, row) => {
    if (offsetAt(dayMs - MS_PER_DAY) !== offsetAt(dayMs + 2 * MS_PER_DAY))
      oddDays.set(dayMs, [...(oddDays.get(dayMs) ?? []), row]);
  });
  for (const [dayMs, rows] of oddDays) {
    const [[midnightMs], [nextMs]] = [dayMs, dayMs + MS_PER_DAY].map((ms) => instantsShowing(offsetAt, ms));
    const dayLengthMs = nextMs - midnightMs;
    const countStraightThrough = (): void =>
      rows.forEach((row) => (startsMs[row] = midnightMs + sinceMidnightMs[row]));
    if (
      dayLengthMs < MS_PER_DAY &&
      rows.some((row) => Number.isNaN(startsMs[row])) &&
      rows.every((row) => sinceMidnightMs[row] < dayLengthMs)
    ) {
      countStraightThrough();
    }

    const hour25 = rows.filter((row) => sinceMidnightMs[row] >= MS_PER_DAY);
    if (dayLengthMs <= MS_PER_DAY || hour25.length === 0) continue;
    const repeatedMs =
      MS_PER_HOUR *
      range(24).findIndex((hour) => instantsShowing(offsetAt, dayMs + hour * MS_PER_HOUR).length === 2);
    const followsRepeatedHour =
      Math.floor(sinceMidnightMs[hour25[0] - 1] / MS_PER_HOUR) * MS_PER_HOUR === repeatedMs &&
      sinceMidnightMs[hour25[hour25.length - 1] + 1] === repeatedMs + MS_PER_HOUR;
    const taken = meaning ?? (followsRepeatedHour ? 'repeated' : 'last');
    if (meaning === undefined)
      say(
        `Hour 25 is taken as the ${taken} hour of its day. If it is not, add --hour-25 ${taken === 'last' ? 'repeated' : 'last'}.`,
      );
    if (taken === 'last') countStraightThrough();
    else
      hour25.forEach(
        (row) =>
          (startsMs[row] = instantsShowing(
            offsetAt,
            dayMs + repeatedMs + sinceMidnightMs[row] - MS_PER_DAY,
          )[1]),
      );
  }
}

const defectsIn = (instantsMs: Float64Array): number =>
  sortedCopy(instantsMs).filter((ms, at, sorted) => Number.isNaN(ms) || ms === sorted[at - 1]).length;

/** The times of rows that all belong to one series. `zone` is that of any time with no offset. */
export function readRowTimes(
  table: TextTable,
  layout: TimeLayout,
  zone: string | undefined,
  dateOrder: DateOrder | undefined,
  say: (message: string) => void,
): RowTimes {
  const { hour, interval, repeatFlag, offset } = layout;
  const column = ((layout.stamp ?? hour) as Column).name;
  const offsetAt = zone === undefined ? undefined : offsetsOf(zone);
  const dates = datesOf(table, layout, dateOrder);
  const hourly = hour && withHours(table, { ...layout, hour }, dates);
  const marks =
    hourly?.marks ??
    layout.marks ??
    (cellsOf(table, column).some((cell) => /[T ]24:00/.test(cell)) ? 'end' : 'start');
  const flags = repeatFlag && cellsOf(table, repeatFlag.name).map((cell) => /^(y|yes|true|1)$/i.test(cell));
  const written = hourly ?? dates;
  const stamps: Stamps = {
    clocksMs: written.clocksMs,
    offsets: offset ? Float64Array.from(cellsOf(table, offset.name), offsetMinutesOf) : written.offsets,
    // A flag that is set for months on end says "daylight time", which is the first showing and not the second.
    repeats:
      flags && flags.filter(Boolean).length > flags.length / 10 && flags.length > 48
        ? flags.map((isDaylight) => !isDaylight)
        : (flags ?? written.repeats),
  };

  const isNumberedHour = hourly?.hoursMs.every((ms) => ms % MS_PER_HOUR === 0) ?? false;
  const lengthMs =
    marks === 'start'
      ? 0
      : (isNumberedHour ? HOUR_MINUTES : (commonestGapMinutes(stamps.clocksMs) ?? HOUR_MINUTES)) *
        MS_PER_MINUTE;
  const intervals = interval && wholeNumbers(table, interval, 0, HOUR_MINUTES);
  const intervalMs = MS_PER_HOUR / (intervals?.reduce((most, number) => Math.max(most, number), 1) ?? 1);
  const startClocksMs = stamps.clocksMs.map(
    (ms, row) => ms - lengthMs + Math.max(0, (intervals?.[row] ?? 1) - 1) * intervalMs,
  );
  let startsMs = instantsOf(table, column, { ...stamps, clocksMs: startClocksMs }, offsetAt);

  if (hourly !== undefined && offsetAt !== undefined && offset === undefined) {
    const daysMs = stamps.clocksMs.map((ms, row) => ms - hourly.hoursMs[row]);
    timeNumberedDays(
      startsMs,
      daysMs,
      startClocksMs.map((ms, row) => ms - daysMs[row]),
      offsetAt,
      layout,
      say,
    );
  }
  if (lengthMs > 0 && intervals === undefined && defectsIn(startsMs) > 0) {
    // An end can be a label on the interval's own clock (02:00 ends the hour before the clocks go forward),
    // or what the clock showed as it ended (03:00). Only a change of the clocks tells them apart.
    const byTrueEnds = instantsOf(table, column, stamps, offsetAt).map((ms) => ms - lengthMs);
    if (defectsIn(byTrueEnds) < defectsIn(startsMs)) startsMs = byTrueEnds;
  }
  return { startsMs, offsets: stamps.offsets, marks };
}
