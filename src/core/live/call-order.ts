// Which call is due in a live session of the two-settlement market, and why any other is refused.
import * as E from 'fp-ts/lib/Either.js';
import type { MarketDay } from '../series/market-calendar.js';
import { refuse, type Checked } from '../validation/checked.js';
import { hourTimestamp, rowTimestamp, type DatedBook } from './book.js';

export const TRADING_CALLS = ['commit', 'prices', 'offer'] as const;

export type TradingCall = (typeof TRADING_CALLS)[number];

export interface Due {
  readonly call: TradingCall;
  /** When the first hour to commit or price starts, or the interval to offer. */
  readonly timestamp: string;
  /** How many hours to commit or price. */
  readonly hours?: number;
  /** The start of the interval that the next `commit` or `offer` must bring as `observed`, if there is one. */
  readonly observed?: string;
}

/** The day that holds an hour, from that hour on. Only a session's first day is cut short. */
function dayFrom({ calendar }: DatedBook, firstHour: number): MarketDay {
  const day = calendar.days[calendar.dayOf(firstHour)];
  return { ...day, firstHour, hours: day.firstHour + day.hours - firstHour };
}

export const dayToCommit = (dated: DatedBook): MarketDay => dayFrom(dated, dated.committedHours);

export const hoursToPrice = ({ book, committedHours }: DatedBook): number =>
  committedHours - book.prices.length;

const rowToOffer = ({ book, row }: DatedBook): number => row + Number(book.hasOffered);

const isGateClosed = (dated: DatedBook): boolean => dayToCommit(dated).gateRow <= rowToOffer(dated);

/** Prices that have been published, and not handed over. */
export const arePricesDue = (dated: DatedBook): boolean =>
  hoursToPrice(dated) > 0 &&
  (dayFrom(dated, dated.book.prices.length).resultsRow <= rowToOffer(dated) || isGateClosed(dated));

/** A plant must go on bidding while tomorrow's prices are late. It cannot once their day has begun. */
const canOffer = (dated: DatedBook): boolean =>
  !isGateClosed(dated) && dated.calendar.hourOf(rowToOffer(dated)) < dated.book.prices.length;

export function dueIn(dated: DatedBook): Due {
  const observed = dated.book.hasOffered ? { observed: rowTimestamp(dated, dated.row) } : {};
  const forHours = (call: TradingCall, firstHour: number, hours: number): Due => ({
    call,
    timestamp: hourTimestamp(dated, firstHour),
    hours,
    ...observed,
  });
  if (arePricesDue(dated)) return forHours('prices', dated.book.prices.length, hoursToPrice(dated));
  if (isGateClosed(dated)) return forHours('commit', dated.committedHours, dayToCommit(dated).hours);
  return { call: 'offer', timestamp: rowTimestamp(dated, rowToOffer(dated)), ...observed };
}

function describeDue({ call, timestamp, hours, observed }: Due): string {
  const span = hours === undefined ? 'interval' : hours === 1 ? 'hour' : `${hours} hours`;
  const bringing = observed === undefined || call === 'prices' ? '' : `, with ${observed} as observed`;
  return `The call that is due is ${call}, for the ${span} from ${timestamp}${bringing}.`;
}

/** Refuses a call, and says which is due. */
export const refuseCall = (dated: DatedBook, problem: string): Checked<never> =>
  refuse(`${problem}. ${describeDue(dueIn(dated))}`);

function reasonAgainst(call: TradingCall, dated: DatedBook): string | undefined {
  const uncommitted = (): string => `the hours from ${hourTimestamp(dated, dated.committedHours)}`;
  const unpriced = (): string =>
    `the hours from ${hourTimestamp(dated, dated.book.prices.length)} have no day-ahead prices`;
  switch (call) {
    case 'commit':
      if (isGateClosed(dated)) return arePricesDue(dated) ? unpriced() : undefined;
      return (
        `${uncommitted()} are not committed until gate closure, at ${rowTimestamp(dated, dayToCommit(dated).gateRow)}, ` +
        'and those before them are committed already'
      );
    case 'prices':
      return hoursToPrice(dated) > 0
        ? undefined
        : `${uncommitted()} have not been committed, and no earlier hour lacks its prices`;
    case 'offer':
      if (canOffer(dated)) return undefined;
      return arePricesDue(dated)
        ? unpriced()
        : `the gate has closed, and ${uncommitted()} have not been committed`;
  }
}

export function inOrder(call: TradingCall, dated: DatedBook): Checked<DatedBook> {
  const reason = reasonAgainst(call, dated);
  return reason === undefined ? E.right(dated) : refuseCall(dated, `${call} is out of order: ${reason}`);
}
