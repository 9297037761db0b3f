// What a plant that bids live in the two-settlement market remembers, and its place in the market's calendar.
import { DAYS_READ } from '../learning/trading/market-view.js';
import type { Commitment } from '../market/trading.js';
import { range } from '../math/lists.js';
import { meanOf } from '../math/statistics.js';
import type { Scenario } from '../scenario/scenario.js';
import { marketCalendar, type MarketCalendar, type SeriesClock } from '../series/market-calendar.js';
import type { TradedObservation } from '../series/observations.js';
import { byChannel, PRICE_CHANNELS, type Prices, type Series } from '../series/series.js';
import { formatInstant, MS_PER_MINUTE } from '../series/time.js';

/** The market's clock minus UTC at an instant, in minutes. */
export type MarketOffsets = (instantMs: number) => number;

/** Plain JSON. Prices are the market's own, before the scenario scales them. */
export interface Book {
  readonly scenario: Scenario;
  readonly stepMinutes: number;
  /** The start of the first interval that has not been observed. */
  readonly next: string;
  /** Whether that interval has been offered, so that its observation is due. */
  readonly hasOffered: boolean;
  /** For each interval that is kept, ending just before `next`. */
  readonly pv: readonly number[];
  readonly energyRt: readonly number[];
  /** Day-ahead, for each hour from that of the first interval kept. */
  readonly prices: readonly Prices[];
  /** For each hour from that of `next`. */
  readonly commitments: readonly Commitment[];
  /** The charge that the last plan ended with. */
  readonly plannedSoc: number;
}

/** A book beside its calendar, whose rows and hours count from the first interval kept. */
export interface DatedBook {
  readonly book: Book;
  readonly offsetAt: MarketOffsets;
  readonly clock: SeriesClock;
  readonly calendar: MarketCalendar;
  /** The row and the hour of `next`. */
  readonly row: number;
  readonly hour: number;
  readonly committedHours: number;
}

/** The rest of today and all of tomorrow. */
export const MOST_HOURS_AHEAD = 50;

export function dated(book: Book, offsetAt: MarketOffsets): DatedBook {
  const { stepMinutes, pv, next, scenario, commitments } = book;
  const [row, stepMs] = [pv.length, stepMinutes * MS_PER_MINUTE];
  const startMs = Date.parse(next) - row * stepMs;
  // The clock runs on past the data, so that tomorrow has its true length.
  const utcOffsetMinutes = new Int16Array(row + 1 + Math.ceil((MOST_HOURS_AHEAD * 60) / stepMinutes)).map(
    (_, at) => offsetAt(startMs + at * stepMs),
  );
  const clock = { startMs, stepMinutes, utcOffsetMinutes };
  const calendar = marketCalendar(clock, scenario.market);
  const hour = calendar.hourOf(row);
  return { book, offsetAt, clock, calendar, row, hour, committedHours: hour + commitments.length };
}

export const timestampOf = (offsetAt: MarketOffsets, ms: number): string => formatInstant(ms, offsetAt(ms));

export const rowTimestamp = ({ offsetAt, clock }: DatedBook, row: number): string =>
  timestampOf(offsetAt, clock.startMs + row * clock.stepMinutes * MS_PER_MINUTE);

export const hourTimestamp = ({ offsetAt, calendar }: DatedBook, hour: number): string =>
  timestampOf(offsetAt, calendar.startMsOf(hour));

/** Forgets the whole hours that no policy reads. */
export function trimmed(given: DatedBook): DatedBook {
  const { book, calendar, hour, offsetAt } = given;
  const hours = hour - 24 * DAYS_READ;
  if (hours <= 0) return given;
  const rows = calendar.firstRowOf(hours);
  const [pv, energyRt] = [book.pv.slice(rows), book.energyRt.slice(rows)];
  return dated({ ...book, pv, energyRt, prices: book.prices.slice(hours) }, offsetAt);
}

/** The book of a plant that has yet to commit its first hour. `history` ends just before `next`. */
export function openBook(
  opening: Pick<Book, 'scenario' | 'stepMinutes' | 'next' | 'plannedSoc'>,
  history: readonly TradedObservation[],
  offsetAt: MarketOffsets,
): DatedBook {
  const kept = history.slice(-Math.ceil(((DAYS_READ + 1) * 24 * 60) / opening.stepMinutes));
  const [pv, energyRt] = [kept.map((each) => each.pv), kept.map((each) => each.energyRt)];
  const unpriced = dated(
    { ...opening, hasOffered: false, pv, energyRt, prices: [], commitments: [] },
    offsetAt,
  );
  const { firstRowOf } = unpriced.calendar;
  const prices = range(unpriced.hour).map((hour) => {
    const rows = kept.slice(firstRowOf(hour), firstRowOf(hour + 1));
    const { energy, reserve, regUp, regDown } = byChannel((channel) =>
      meanOf(rows.map((row) => row[channel])),
    );
    return { energy, reserve, regUp, regDown };
  });
  return trimmed({ ...unpriced, book: { ...unpriced.book, prices } });
}

/**
 * The book as a series, in which all that is not known is NaN. Of the first `pricedHours`, any whose prices are late
 * take those of the day before.
 */
export function knownSeries({ book, clock, calendar }: DatedBook, pricedHours: number): Series {
  const unknown = (): Float64Array => new Float64Array(clock.utcOffsetMinutes.length).fill(NaN);
  const series = { ...clock, ...byChannel(unknown), energyRt: unknown() };
  series.pv.set(book.pv);
  series.energyRt.set(book.energyRt);
  for (let hour = 0; hour < pricedHours; hour++) {
    const prices = book.prices[hour] ?? book.prices[hour - 24] ?? book.prices[book.prices.length - 1];
    for (const channel of PRICE_CHANNELS)
      series[channel].fill(prices[channel], calendar.firstRowOf(hour), calendar.firstRowOf(hour + 1));
  }
  return series;
}
