import * as Monoid from 'fp-ts/lib/Monoid.js';

/** Dollars by source. Imbalance and degradation are costs, written as positive numbers. */
export interface Money {
  readonly energy: number;
  readonly ancillary: number;
  readonly activation: number;
  readonly imbalance: number;
  readonly degradation: number;
  readonly operating: number;
  /** In the two-settlement market: the part of `energy` that is (λ_da − λ_rt) · q · Δt. */
  readonly dayAheadGain?: number;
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

// Written out, because `Monoid.struct` is slow, and makes V8 box every sum of money.
export const moneyMonoid: Monoid.Monoid<Money> = {
  empty: { energy: 0, ancillary: 0, activation: 0, imbalance: 0, degradation: 0, operating: 0 },
  concat: (a, b) => {
    const sum = {
      energy: a.energy + b.energy,
      ancillary: a.ancillary + b.ancillary,
      activation: a.activation + b.activation,
      imbalance: a.imbalance + b.imbalance,
      degradation: a.degradation + b.degradation,
      operating: a.operating + b.operating,
    };
    return a.dayAheadGain === undefined && b.dayAheadGain === undefined
      ? sum
      : Object.assign(sum, { dayAheadGain: (a.dayAheadGain ?? 0) + (b.dayAheadGain ?? 0) });
  },
};

export const sumMoney: (amounts: readonly Money[]) => Money = Monoid.concatAll(moneyMonoid);

/** What the bound bounds, and what policies are ranked by. The gain is a bet on the spread between two prices. */
export const operatingLessGain = ({ operating, dayAheadGain = 0 }: Money): number => operating - dayAheadGain;
