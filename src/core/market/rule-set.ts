import type { Bids } from '../plant/bids.js';
import type { Plant } from '../plant/plant.js';
import type { Allocation, Decision, Dispatch, Outcome } from './interval.js';
import type { Money } from './money.js';

/** The four stages of an interval. Spread an existing rule set to change one of them. */
export interface RuleSet {
  readonly name: string;
  readonly allocate: (plant: Plant, decision: Decision) => Allocation;
  readonly dispatch: (plant: Plant, decision: Decision, bids: Allocation, outcome: Outcome) => Dispatch;
  /** Gives the state of charge at the end of the interval. */
  readonly store: (plant: Plant, soc: number, dispatch: Dispatch) => number;
  readonly settle: (plant: Plant, bids: Bids, dispatch: Dispatch, outcome: Outcome) => Money;
}

export const STAGES = ['allocate', 'dispatch', 'store', 'settle'] as const;
