// The two-settlement market's days and hours, on a series' own clock. The clock is known ahead, unlike the data.
import type { Scenario } from '../scenario/scenario.js';
import type { Series } from './series.js';
import { hourOfDay, MS_PER_DAY, MS_PER_HOUR, MS_PER_MINUTE } from './time.js';

/** Hours are counted from the one that holds the first row. */
export interface MarketDay {
  readonly firstHour: number;
  /** 23, 24 or 25, and fewer on a first day that the series joins late. */
  readonly hours: number;
  /** The number of rows that have ended at its gate closure. It is negative if the gate closed before the series. */
  readonly gateRow: number;
  /** The first row to be offered with this day's day-ahead prices known. */
  readonly resultsRow: number;
  /** 0 for Sunday. */
  readonly weekday: number;
}

export interface MarketCalendar {
  /** They run whole to the end of the day after the last row's, beyond the series, where its last offset holds. */
  readonly days: readonly MarketDay[];
  readonly hours: number;
  readonly hourOf: (row: number) => number;
  /** The first row that starts in an hour or after it, whether or not the series is that long. */
  readonly firstRowOf: (hour: number) => number;
  readonly startMsOf: (hour: number) => number;
  /** A place in `days`. */
  readonly dayOf: (hour: number) => number;
  /** From 0 to 23. */
  readonly clockHourOf: (hour: number) => number;
}

export type SeriesClock = Pick<Series, 'startMs' | 'stepMinutes' | 'utcOffsetMinutes'>;

type MarketHours = Pick<Scenario['market'], 'gateClosureHour' | 'resultsHour'>;

export function marketCalendar(
  { startMs, stepMinutes, utcOffsetMinutes }: SeriesClock,
  { gateClosureHour, resultsHour }: MarketHours,
): MarketCalendar {
  const stepMs = stepMinutes * MS_PER_MINUTE;
  const lastRow = utcOffsetMinutes.length - 1;
  const offsetMsAt = (row: number): number => utcOffsetMinutes[Math.min(row, lastRow)] * MS_PER_MINUTE;
  const originMs = Math.floor((startMs + offsetMsAt(0)) / MS_PER_HOUR) * MS_PER_HOUR - offsetMsAt(0);
  const startMsOf = (hour: number): number => originMs + hour * MS_PER_HOUR;
  const rowsBefore = (hour: number): number => (startMsOf(hour) - startMs) / stepMs;
  const firstRowOf = (hour: number): number => Math.max(0, Math.ceil(rowsBefore(hour)));
  const hourOf = (row: number): number => Math.floor((startMs + row * stepMs - originMs) / MS_PER_HOUR);
  const localMsOf = (hour: number): number => startMsOf(hour) + offsetMsAt(firstRowOf(hour));
  const dateOf = (hour: number): number => Math.floor(localMsOf(hour) / MS_PER_DAY);
  const clockHourOf = (hour: number): number => Math.floor(hourOfDay(localMsOf(hour)));

  /** When a day's clock reaches an hour. Before the series starts, the hours are counted back from its first. */
  const hourAtClock = ({ firstHour, hours }: MarketDay, clockHour: number): number => {
    if (clockHour < clockHourOf(firstHour) && firstHour === 0) return clockHour - clockHourOf(0);
    let hour = firstHour;
    while (hour < firstHour + hours && clockHourOf(hour) < clockHour) hour++;
    return hour;
  };

  const days: MarketDay[] = [];
  const dayOfHour: number[] = [];
  const lastDate = dateOf(hourOf(lastRow)) + 1;
  while (dateOf(dayOfHour.length) <= lastDate) {
    const [firstHour, before] = [dayOfHour.length, days.at(-1)];
    const date = dateOf(firstHour);
    // Where the clock goes back at midnight, the repeated hour stays in the day that has begun.
    while (dateOf(dayOfHour.length) <= date) dayOfHour.push(days.length);
    days.push({
      firstHour,
      hours: dayOfHour.length - firstHour,
      gateRow: before ? Math.floor(rowsBefore(hourAtClock(before, gateClosureHour))) : -1,
      resultsRow: before ? firstRowOf(hourAtClock(before, resultsHour)) : 0,
      weekday: (((date + 4) % 7) + 7) % 7,
    });
  }
  const dayOf = (hour: number): number => dayOfHour[hour];
  return { days, hours: dayOfHour.length, hourOf, firstRowOf, startMsOf, dayOf, clockHourOf };
}

/** What a plant knows at one moment. */
export interface Knowledge {
  /** Sunshine and real-time prices are known for this many rows. */
  readonly endedRows: number;
  /** Day-ahead prices are known for this many hours, as far as the series goes. */
  readonly pricedHours: number;
}

const endOf = ({ firstHour, hours }: MarketDay): number => firstHour + hours;

/** A day whose gate closed before the series is committed on nothing of it. */
export const knownAtGate = ({ gateRow, firstHour }: MarketDay): Knowledge =>
  gateRow < 0 ? { endedRows: 0, pricedHours: 0 } : { endedRows: gateRow, pricedHours: firstHour };

export function knownAtOffer({ days, dayOf, hourOf }: MarketCalendar, row: number): Knowledge {
  const today = dayOf(hourOf(row));
  return { endedRows: row, pricedHours: endOf(days[row >= days[today + 1].resultsRow ? today + 1 : today]) };
}

/** The number of hours that have been committed when a row is offered. */
export function committedHoursAt({ days, dayOf, hourOf }: MarketCalendar, row: number): number {
  const today = dayOf(hourOf(row));
  return endOf(days[row >= days[today + 1].gateRow ? today + 1 : today]);
}
