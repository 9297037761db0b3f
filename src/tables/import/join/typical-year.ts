import { MS_PER_DAY, MS_PER_MINUTE } from '../../../core/series/time.js';
import { InputError } from '../../../core/validation/errors.js';
import type { OffsetAt } from '../../cells/zones.js';
import type { Notify } from '../source/notify.js';
import type { SourceSegment } from '../source/segments.js';
import { TYPICAL_YEAR } from '../source/time-columns.js';
import type { JoinOptions } from './join-options.js';

/** Every year from the first to the last that the options name or the dated segments touch. */
export function calendarYearsFor(
  segments: readonly SourceSegment[],
  { year, from, to }: JoinOptions,
  offsetAt: OffsetAt | undefined,
): number[] {
  const years = new Set(
    [year, ...[from, to].map((date) => date && parseInt(date))].filter((each) => typeof each === 'number'),
  );
  for (const { startsMs } of segments.filter(({ isTypicalYear }) => !isTypicalYear)) {
    const times = startsMs.filter((ms) => !Number.isNaN(ms)).sort();
    for (const ms of [times[0], times[times.length - 1]])
      years.add(new Date(ms + (offsetAt?.(ms) ?? 0) * MS_PER_MINUTE).getUTCFullYear());
  }
  const first = Math.min(...years);
  return years.size === 0
    ? []
    : Array.from({ length: Math.max(...years) - first + 1 }, (_, index) => first + index);
}

/** Repeats a typical year, which is in standard time, over calendar years. A missing 29 February repeats the 28th. */
export function onCalendarYears(
  segment: SourceSegment,
  years: readonly number[],
  offsetAt: OffsetAt | undefined,
  notify: Notify,
): SourceSegment {
  if (years.length === 0)
    throw new InputError(
      `${segment.source} is a typical year with no dates of its own. Add --year, or prices to lay it beside.`,
    );
  if (offsetAt === undefined)
    throw new InputError(
      `${segment.source} is in the site's standard time, and does not say which. Add --timezone.`,
    );
  const leapDayMs = Date.UTC(TYPICAL_YEAR, 1, 29);
  const isOnDay = (ms: number, dayMs: number): boolean => ms >= dayMs && ms < dayMs + MS_PER_DAY;
  const hasLeapDay = segment.startsMs.some((ms) => isOnDay(ms, leapDayMs));

  const placed: { ms: number; row: number }[] = [];
  for (const year of years) {
    const standardMinutes = Math.min(offsetAt(Date.UTC(year, 0, 15)), offsetAt(Date.UTC(year, 6, 15)));
    const isLeapYear = new Date(Date.UTC(year, 1, 29)).getUTCMonth() === 1;
    segment.startsMs.forEach((typicalMs, row) => {
      if (!isLeapYear && isOnDay(typicalMs, leapDayMs)) return;
      const ms = new Date(typicalMs).setUTCFullYear(year) - standardMinutes * MS_PER_MINUTE;
      placed.push({ ms, row });
      if (isLeapYear && !hasLeapDay && isOnDay(typicalMs, leapDayMs - MS_PER_DAY))
        placed.push({ ms: ms + MS_PER_DAY, row });
    });
    notify(
      `The typical year is laid on ${year} in standard time, UTC${standardMinutes < 0 ? '' : '+'}${standardMinutes / 60}${isLeapYear && !hasLeapDay ? ', with 28 February repeated as the 29th' : ''}.`,
    );
  }
  return {
    ...segment,
    startsMs: Float64Array.from(placed, ({ ms }) => ms),
    values: Float64Array.from(placed, ({ row }) => segment.values[row]),
    lines: placed.map(({ row }) => segment.lines[row]),
    isTypicalYear: false,
  };
}
