import { DateTime } from 'luxon';
import { MS_PER_DAY } from '../../core/series/time.js';
import { InputError } from '../../core/validation/errors.js';

/** Local dates, both included. */
export interface DateRange {
  readonly from?: string;
  readonly to?: string;
}

function midnightMs(flag: string, date: string): number {
  const parsed = DateTime.fromFormat(date, 'yyyy-MM-dd', { zone: 'utc' });
  if (!parsed.isValid) throw new InputError(`${flag} ${date} is not a date such as 2024-07-01`);
  return parsed.toMillis();
}

/** The range in wall-clock time, as if it were UTC. The end is excluded. */
export function wallClockRange({ from, to }: DateRange): { startMs: number; endMs: number } {
  const startMs = from === undefined ? -Infinity : midnightMs('--from', from);
  const endMs = to === undefined ? Infinity : midnightMs('--to', to) + MS_PER_DAY;
  if (startMs >= endMs) throw new InputError(`--from ${from} is after --to ${to}`);
  return { startMs, endMs };
}
