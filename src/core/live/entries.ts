// How each call changes the book. The book that is given is left as it was.
import * as E from 'fp-ts/lib/Either.js';
import type { Commitment } from '../market/trading.js';
import type { Checked } from '../validation/checked.js';
import { dated, hourTimestamp, rowTimestamp, trimmed, type DatedBook } from './book.js';
import { hoursToPrice, inOrder, refuseCall } from './call-order.js';
import type { PricesRequest, RealTimeObservation } from './requests.js';

function withObserved(before: DatedBook, observed: RealTimeObservation | undefined): Checked<DatedBook> {
  const { book, row, hour, calendar, offsetAt } = before;
  const next = rowTimestamp(before, row);
  if (observed === undefined)
    return book.hasOffered
      ? refuseCall(before, `observed is needed: the interval of ${next} has been offered`)
      : E.right(before);
  const [observedMs, nextMs] = [Date.parse(observed.timestamp), Date.parse(next)];
  if (observedMs < nextMs)
    return refuseCall(
      before,
      `observed is of ${observed.timestamp}, but all before ${next} is past, and cannot be repeated`,
    );
  if (!book.hasOffered)
    return refuseCall(before, `observed is of ${observed.timestamp}, which has not been offered`);
  if (observedMs > nextMs)
    return refuseCall(before, `observed is of ${observed.timestamp}, which skips the interval of ${next}`);
  const after = {
    ...book,
    next: rowTimestamp(before, row + 1),
    hasOffered: false,
    pv: [...book.pv, observed.pv],
    energyRt: [...book.energyRt, observed.energyRt],
    commitments: book.commitments.slice(calendar.hourOf(row + 1) - hour),
  };
  return E.right(trimmed(dated(after, offsetAt)));
}

/** The book that a commitment or an offer is decided from, if the call is in order. */
export const readyFor = (
  call: 'commit' | 'offer',
  before: DatedBook,
  observed: RealTimeObservation | undefined,
): Checked<DatedBook> => E.flatMap(inOrder(call, before), () => withObserved(before, observed));

/** Checks that a list has one item for each hour that is due, and that any which say their hour are right. */
export function forEachHour<Item extends { readonly timestamp?: string }>(
  before: DatedBook,
  place: string,
  items: readonly Item[],
  { firstHour, hours }: { readonly firstHour: number; readonly hours: number },
): Checked<readonly Item[]> {
  if (items.length !== hours) {
    const from = hourTimestamp(before, firstHour);
    return refuseCall(
      before,
      `${place} must have one for each of the ${hours} hours from ${from}, not ${items.length}`,
    );
  }
  const stray = items.findIndex(
    ({ timestamp }, at) =>
      timestamp !== undefined && Date.parse(timestamp) !== before.calendar.startMsOf(firstHour + at),
  );
  if (stray < 0) return E.right(items);
  const hour = hourTimestamp(before, firstHour + stray);
  return refuseCall(before, `${place}[${stray}] is of ${items[stray].timestamp}, but must be of ${hour}`);
}

export function withPrices(before: DatedBook, { prices }: PricesRequest): Checked<DatedBook> {
  const { book } = before;
  const unpriced = { firstHour: book.prices.length, hours: hoursToPrice(before) };
  const added = prices.map(({ energy, reserve, regUp, regDown }) => ({ energy, reserve, regUp, regDown }));
  return E.map(() => ({ ...before, book: { ...book, prices: [...book.prices, ...added] } }))(
    E.flatMap(inOrder('prices', before), () => forEachHour(before, 'prices', prices, unpriced)),
  );
}

export const withCommitments = (
  ready: DatedBook,
  commitments: readonly Commitment[],
  plannedSoc: number,
): DatedBook => ({
  ...ready,
  book: { ...ready.book, commitments: [...ready.book.commitments, ...commitments], plannedSoc },
  committedHours: ready.committedHours + commitments.length,
});

export const withOffer = (ready: DatedBook): DatedBook => ({
  ...ready,
  book: { ...ready.book, hasOffered: true },
});
