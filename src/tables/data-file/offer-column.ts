// A ledger's `offer` column: `price:MW` pairs with a space between.
import type { OfferPoint } from '../../core/market/trading.js';
import { range } from '../../core/math/lists.js';
import { parseDecimal } from '../../core/validation/decimal.js';
import { cellError, cellsOf, type TextTable } from '../cells/text-table.js';
import { quoted } from '../sheets/cell-text.js';
import { exactDecimal } from '../cells/exact-decimal.js';

export const OFFER_COLUMN = 'offer';

/** Every row's curve. Ten years of them as objects or text would fill the heap. */
export interface OfferColumn {
  /** For each row, its place in `numbers`. */
  readonly places: Float64Array;
  /** For each curve, the number of its points, and then the price and MW of each. */
  readonly numbers: Float64Array;
}

export interface OfferRecorder extends OfferColumn {
  readonly record: (row: number, points: readonly OfferPoint[]) => void;
}

export function offerRecorder(rows: number): OfferRecorder {
  const places = new Float64Array(rows);
  let numbers = new Float64Array(4 * rows);
  // Place 0 is the empty curve of a row that has not been recorded.
  let used = 1;
  return {
    places,
    get numbers() {
      return numbers;
    },
    record: (row, points) => {
      const needed = used + 1 + 2 * points.length;
      if (needed > numbers.length) {
        const larger = new Float64Array(Math.ceil(1.5 * needed));
        larger.set(numbers);
        numbers = larger;
      }
      places[row] = used;
      numbers[used++] = points.length;
      for (const { usdPerMwh, mw } of points) {
        numbers[used++] = usdPerMwh;
        numbers[used++] = mw;
      }
    },
  };
}

export function pointsAt({ places, numbers }: OfferColumn, row: number): OfferPoint[] {
  const place = places[row];
  return range(numbers[place]).map((point) => ({
    usdPerMwh: numbers[place + 1 + 2 * point],
    mw: numbers[place + 2 + 2 * point],
  }));
}

/** With every digit, since on a steep ramp a rounded price would give another MW. */
export const formatOffer = (points: readonly OfferPoint[]): string =>
  points.map(({ usdPerMwh, mw }) => `${exactDecimal(usdPerMwh)}:${exactDecimal(mw)}`).join(' ');

/** It reads any number of points in any order, and leaves the offer law to judge them. */
export function readOfferColumn(text: TextTable): OfferColumn {
  const offers = offerRecorder(text.lines.length);
  cellsOf(text, OFFER_COLUMN).forEach((cell, row) => {
    const pairs = cell.split(/\s+/).map((pair) => pair.split(':').map(parseDecimal));
    if (!pairs.every((pair) => pair.length === 2 && pair.every(Number.isFinite))) {
      const fault = `${quoted(cell)} must be price:MW pairs with a space between, such as "0:-5 40:10"`;
      throw cellError(text, row, OFFER_COLUMN, fault);
    }
    offers.record(
      row,
      pairs.map(([usdPerMwh, mw]) => ({ usdPerMwh, mw })),
    );
  });
  return { places: offers.places, numbers: offers.numbers };
}
