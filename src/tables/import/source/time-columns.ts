import { MS_PER_DAY, MS_PER_HOUR, MS_PER_MINUTE } from '../../../core/series/time.js';
import { InputError } from '../../../core/validation/errors.js';
import type { DateOrder } from '../../cells/dates.js';
import { cellError, cellsOf, type TextTable } from '../../cells/text-table.js';
import { readWrittenTimes, type WrittenTimes } from '../../cells/written-times.js';
import { quoted } from '../../sheets/cell-text.js';
import type { SheetColumn } from '../layout/detected-table.js';
import type { TimeLayout, TimeMarks } from '../layout/time-layout.js';

/** A typical year is held as this leap year, so that a file may have 29 February or not. */
export const TYPICAL_YEAR = 2000;

export function readWholeNumbers(
  table: TextTable,
  column: SheetColumn,
  least: number,
  most: number,
): number[] {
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

export function readDates(
  table: TextTable,
  { timestamp, year, month, day }: TimeLayout,
  dateOrder: DateOrder | undefined,
): WrittenTimes {
  if (timestamp !== undefined) return readWrittenTimes(table, timestamp.name, dateOrder);
  const years = year && readWholeNumbers(table, year, 1900, 2200);
  const [months, days] = [
    readWholeNumbers(table, month as SheetColumn, 1, 12),
    readWholeNumbers(table, day as SheetColumn, 1, 31),
  ];
  const wallClocksMs = Float64Array.from(days, (date, row) => {
    const ms = Date.UTC(years?.[row] ?? TYPICAL_YEAR, months[row] - 1, date);
    if (new Date(ms).getUTCDate() !== date)
      throw cellError(table, row, (day as SheetColumn).name, `month ${months[row]} has no day ${date}`);
    return ms;
  });
  return { wallClocksMs, offsetsMinutes: new Float64Array(days.length).fill(NaN) };
}

/** Such as 7, 07:00, HE07, 7:15 PM, 07:00 - 08:00, or 02X for a repeated hour. */
const HOUR_CELL =
  /^(?:he|hb)?\s*(\d{1,2})(?:[.,]0+|:([0-5]\d)(?::00)?)?\s*(?:([ap])m)?\s*(x|\*)?(\s*-\s*\d.*)?$/i;

/** Adds a separate column of hours to the dates. */
export function readHours(
  table: TextTable,
  layout: TimeLayout & { hour: SheetColumn },
  dates: WrittenTimes,
): WrittenTimes & { marks: TimeMarks; hoursMs: Float64Array } {
  const { name } = layout.hour;
  const inRepeatedHour: boolean[] = [];
  const minutes = layout.minute && readWholeNumbers(table, layout.minute, 0, 59);
  const hoursMs = Float64Array.from(cellsOf(table, name), (cell, row) => {
    const [, hour, minute = '0', meridiem, mark] = HOUR_CELL.exec(cell) ?? ([] as (string | undefined)[]);
    if (hour === undefined || Number(hour) > 25)
      throw cellError(table, row, name, `${quoted(cell)} is not an hour of the day`);
    if (mark !== undefined) inRepeatedHour[row] = true;
    const hours =
      meridiem === undefined ? Number(hour) : (Number(hour) % 12) + (meridiem.toLowerCase() === 'p' ? 12 : 0);
    return hours * MS_PER_HOUR + (minutes?.[row] ?? Number(minute)) * MS_PER_MINUTE;
  });

  const [hasHour0, hasHour24] = [hoursMs.includes(0), hoursMs.some((ms) => ms >= MS_PER_DAY)];
  const isTimeOfDay = /:/.test(cellsOf(table, name)[0]);
  const marks =
    layout.marks ??
    (hasHour24 && !hasHour0 ? 'end' : !hasHour24 && (hasHour0 || isTimeOfDay) ? 'start' : undefined);
  if (marks === undefined) {
    throw new InputError(
      `${table.source}: nothing shows whether the column ${name} counts from 0 or from 1. Add --time-marks start or --time-marks end.`,
    );
  }
  const wallClocksMs = dates.wallClocksMs.map(
    (ms, row) => Math.floor(ms / MS_PER_DAY) * MS_PER_DAY + hoursMs[row],
  );
  // A date's own offset is that of its midnight, and may not hold for its hours.
  return {
    wallClocksMs,
    offsetsMinutes: dates.offsetsMinutes.map(() => NaN),
    inRepeatedHour: inRepeatedHour.length > 0 ? inRepeatedHour : undefined,
    marks,
    hoursMs,
  };
}

/** Whether each row would be the second of the two, if its time comes twice when the clocks go back. */
export function readRepeatFlags(table: TextTable, column: SheetColumn): boolean[] {
  const flags = cellsOf(table, column.name).map((cell) => /^(y|yes|true|1)$/i.test(cell));
  // A flag that is set on many rows means daylight time, which is the first of the two.
  const meansDaylightTime = flags.filter(Boolean).length > flags.length / 10 && flags.length > 48;
  return meansDaylightTime ? flags.map((isDaylight) => !isDaylight) : flags;
}
