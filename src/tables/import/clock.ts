import { MS_PER_DAY, MS_PER_MINUTE } from '../../core/series/time.js';
import { InputError } from '../../core/validation/errors.js';
import { offsetsOf, type OffsetAt } from '../cells/zones.js';
import { TYPICAL_YEAR } from './row-times.js';
import type { Part } from './source.js';

/** The offsets that parts write, where they are not all UTC. Between rows, the last one written holds. */
function writtenOffsets(parts: readonly Part[]): OffsetAt | undefined {
  const local = parts.filter(
    ({ offsets, channel }) =>
      channel === parts[0].channel && offsets.some((offset) => offset !== 0 && !Number.isNaN(offset)),
  );
  if (local.length === 0)
    return parts.length > 1
      ? writtenOffsets(parts.filter(({ channel }) => channel !== parts[0].channel))
      : undefined;
  const changes: { fromMs: number; offset: number }[] = [];
  for (const { startsMs, offsets } of local) {
    const rows = Uint32Array.from(startsMs.keys()).sort((a, b) => startsMs[a] - startsMs[b]);
    rows.forEach(
      (row, at) =>
        (at === 0 || offsets[row] !== offsets[rows[at - 1]]) &&
        !Number.isNaN(offsets[row]) &&
        changes.push({ fromMs: startsMs[row], offset: offsets[row] }),
    );
  }
  changes.sort((a, b) => a.fromMs - b.fromMs);
  return (instantMs) => (changes.findLast(({ fromMs }) => fromMs <= instantMs) ?? changes[0]).offset;
}

/** The market's clock: the zone that was named, or that a publisher is known to keep, or the offsets in the files. */
export function marketClock(parts: readonly Part[], timezone: string | undefined): OffsetAt | undefined {
  const dated = parts.filter(({ isTypicalYear }) => !isTypicalYear);
  const ofPrices = dated.filter(({ channel }) => channel === dated[0].channel);
  const clockOf = (some: readonly Part[]): OffsetAt | undefined => {
    const zone = some.find(({ marketZone }) => marketZone !== undefined)?.marketZone;
    return zone === undefined ? writtenOffsets(some) : offsetsOf(zone);
  };
  return timezone === undefined ? (clockOf(ofPrices) ?? clockOf(dated)) : offsetsOf(timezone);
}

/** Lays a typical year, which keeps standard time, on calendar years. A missing 29 February repeats the 28th. */
export function onCalendar(
  part: Part,
  years: readonly number[],
  offsetAt: OffsetAt | undefined,
  say: (message: string) => void,
): Part {
  if (years.length === 0)
    throw new InputError(
      `${part.source} is a typical year with no dates of its own. Add --year, or prices to lay it beside.`,
    );
  if (offsetAt === undefined)
    throw new InputError(
      `${part.source} is in the site's standard time, and does not say which. Add --timezone.`,
    );
  const leapDayMs = Date.UTC(TYPICAL_YEAR, 1, 29);
  const isOnDay = (ms: number, dayMs: number): boolean => ms >= dayMs && ms < dayMs + MS_PER_DAY;
  const hasLeapDay = part.startsMs.some((ms) => isOnDay(ms, leapDayMs));

  const laid: { ms: number; row: number }[] = [];
  for (const year of years) {
    const standardMinutes = Math.min(offsetAt(Date.UTC(year, 0, 15)), offsetAt(Date.UTC(year, 6, 15)));
    const isLeapYear = new Date(Date.UTC(year, 1, 29)).getUTCMonth() === 1;
    part.startsMs.forEach((typicalMs, row) => {
      if (!isLeapYear && isOnDay(typicalMs, leapDayMs)) return;
      const ms = new Date(typicalMs).setUTCFullYear(year) - standardMinutes * MS_PER_MINUTE;
      laid.push({ ms, row });
      if (isLeapYear && !hasLeapDay && isOnDay(typicalMs, leapDayMs - MS_PER_DAY))
        laid.push({ ms: ms + MS_PER_DAY, row });
    });
    say(
      `The typical year is laid on ${year} in standard time, UTC${standardMinutes < 0 ? '' : '+'}${standardMinutes / 60}${isLeapYear && !hasLeapDay ? ', with 28 February repeated as the 29th' : ''}.`,
    );
  }
  return {
    ...part,
    startsMs: Float64Array.from(laid, ({ ms }) => ms),
    values: Float64Array.from(laid, ({ row }) => part.values[row]),
    lines: laid.map(({ row }) => part.lines[row]),
    isTypicalYear: false,
  };
}
