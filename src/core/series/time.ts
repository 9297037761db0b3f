import { InputError } from '../validation/errors.js';

export const MS_PER_MINUTE = 60_000;

export const MS_PER_HOUR = 3_600_000;

export const MS_PER_DAY = 86_400_000;

export const HOURS_PER_YEAR = 8760;

export const hourOfDay = (timeMs: number): number => (((timeMs / MS_PER_HOUR) % 24) + 24) % 24;

const TWO_DIGITS = Array.from({ length: 60 }, (_, value) => String(value).padStart(2, '0'));

/** ISO 8601 with an offset. It is several times faster than `toISOString`, which tells on a million rows. */
export function formatInstant(ms: number, offsetMinutes: number): string {
  const wallClockMs = ms + offsetMinutes * MS_PER_MINUTE;
  const date = new Date(wallClockMs);
  const size = Math.abs(offsetMinutes);
  const day = `${date.getUTCFullYear()}-${TWO_DIGITS[date.getUTCMonth() + 1]}-${TWO_DIGITS[date.getUTCDate()]}`;
  const time = `${TWO_DIGITS[date.getUTCHours()]}:${TWO_DIGITS[date.getUTCMinutes()]}:${TWO_DIGITS[date.getUTCSeconds()]}`;
  return `${day}T${time}${offsetMinutes < 0 ? '-' : '+'}${TWO_DIGITS[Math.floor(size / 60)]}:${TWO_DIGITS[Math.floor(size % 60)]}`;
}

export function parseInstant(
  source: string,
  given: unknown,
): { text: string; ms: number; offsetMinutes: number } {
  const match =
    typeof given === 'string'
      ? /^(\d{4}-\d\d-\d\dT\d\d:\d\d)(:\d\d(\.\d+)?)?(Z|[+-]\d\d:\d\d)$/.exec(given)
      : null;
  const wallClockMs = match === null ? NaN : Date.parse(`${match[1]}${match[2] ?? ''}Z`);
  // Date.parse takes 30 February for 2 March, so the text must survive the round trip.
  if (
    match === null ||
    Number.isNaN(Date.parse(match[0])) ||
    !new Date(wallClockMs).toISOString().startsWith(match[1])
  ) {
    throw new InputError(`${source} must be a time with its offset, such as 2024-07-01T13:00:00-07:00`);
  }
  return {
    text: match[0],
    ms: Date.parse(match[0]),
    offsetMinutes: (wallClockMs - Date.parse(match[0])) / 60_000,
  };
}
