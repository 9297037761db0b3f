import type { Earnings } from '../finance/annual.js';
import type { Action } from '../market/action.js';

/** Shares are of operating revenue, and null where the bound leaves nothing to share. */
export interface BenchmarkRow extends Earnings {
  readonly shareOfBound: number | null;
  /** Of the part of the bound that lies above plain solar. */
  readonly shareAboveSolar: number | null;
}

export interface Benchmarks {
  /** The same array with no battery and no services. It curtails when it expects a negative price. */
  readonly solar: BenchmarkRow;
  /** Chosen with hindsight, on these very hours. */
  readonly constant: BenchmarkRow & { readonly action: Action };
  readonly mpc: BenchmarkRow;
  readonly policy: BenchmarkRow;
  readonly bound: BenchmarkRow;
}

/** Sets each one's earnings between plain solar and the bound. `action` is the constant rival's. */
export function benchmarksOf(
  earned: Readonly<Record<keyof Benchmarks, Earnings>>,
  action: Action,
): Benchmarks {
  const boundUsd = earned.bound.period.operating;
  const shareOf = (usd: number, floorUsd: number): number | null =>
    boundUsd - floorUsd > 1e-6 ? (usd - floorUsd) / (boundUsd - floorUsd) : null;
  const placed = ({ period, annual }: Earnings): BenchmarkRow => ({
    period,
    annual,
    shareOfBound: shareOf(period.operating, 0),
    shareAboveSolar: shareOf(period.operating, earned.solar.period.operating),
  });
  return {
    solar: placed(earned.solar),
    constant: { ...placed(earned.constant), action },
    mpc: placed(earned.mpc),
    policy: placed(earned.policy),
    bound: placed(earned.bound),
  };
}
