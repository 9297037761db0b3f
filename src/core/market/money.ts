import * as Monoid from 'fp-ts/lib/Monoid.js';
import { MonoidSum } from 'fp-ts/lib/number.js';

/** Dollars by source. Imbalance and degradation are costs, written as positive numbers. */
export interface Money {
  readonly energy: number;
  readonly ancillary: number;
  readonly activation: number;
  readonly imbalance: number;
  readonly degradation: number;
  readonly operating: number;
}

export const MONEY_PARTS = [
  'energy',
  'ancillary',
  'activation',
  'imbalance',
  'degradation',
  'operating',
] as const;

/** The parts of operating revenue as people read them, with the sign that each adds with. */
export const MONEY_SOURCES = [
  { part: 'energy', label: 'Energy', sign: 1 },
  { part: 'ancillary', label: 'Reserve and regulation', sign: 1 },
  { part: 'activation', label: 'Activation energy', sign: 1 },
  { part: 'imbalance', label: 'Imbalance penalties', sign: -1 },
  { part: 'degradation', label: 'Battery degradation', sign: -1 },
] as const;

// V8 gives literals with the same fields one layout, and one that held monoids would make it box every sum of money.
export const moneyMonoid: Monoid.Monoid<Money> = Monoid.struct(
  Object.fromEntries(MONEY_PARTS.map((part) => [part, MonoidSum])) as Record<
    keyof Money,
    Monoid.Monoid<number>
  >,
);

export const sumMoney: (amounts: readonly Money[]) => Money = Monoid.concatAll(moneyMonoid);
