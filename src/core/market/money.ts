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

/** Completes the parts with their total. */
export const totalled = (parts: Omit<Money, 'operating'>): Money => ({
  energy: parts.energy,
  ancillary: parts.ancillary,
  activation: parts.activation,
  imbalance: parts.imbalance,
  degradation: parts.degradation,
  operating: parts.energy + parts.ancillary + parts.activation - parts.imbalance - parts.degradation,
});

export const moneyMonoid: Monoid.Monoid<Money> = Monoid.struct({
  energy: MonoidSum,
  ancillary: MonoidSum,
  activation: MonoidSum,
  imbalance: MonoidSum,
  degradation: MonoidSum,
  operating: MonoidSum,
});

export const sumMoney: (amounts: readonly Money[]) => Money = Monoid.concatAll(moneyMonoid);
