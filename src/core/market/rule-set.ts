import type { Bids } from '../plant/bids.js';
import type { Plant } from '../plant/plant.js';
import type { Allocation, Decision, Dispatch, Outcome } from './interval.js';
import type { Money } from './money.js';
import type { Commitment, DayAheadSettlement, Offer, OfferDecision, ServiceAmounts } from './trading.js';

/** The stages that the two-settlement market adds. Rules that lack one take it from `physical`. */
export interface TradingStages {
  /** What to sell a day ahead for one hour, given what `allocate` bids in the planned run. */
  readonly commit: (plant: Plant, decision: Decision, planned: Allocation) => Bids;
  readonly offer: (plant: Plant, decision: OfferDecision) => Offer;
  /** `settle` has paid for the interval at the real-time price, and for the `backed` services. */
  readonly settleDayAhead: (
    plant: Plant,
    commitment: Commitment,
    backed: ServiceAmounts,
    outcome: Outcome,
  ) => DayAheadSettlement;
}

/** The four stages of an interval. Spread an existing rule set to change one of them. */
export interface RuleSet extends Partial<TradingStages> {
  readonly name: string;
  readonly allocate: (plant: Plant, decision: Decision) => Allocation;
  readonly dispatch: (plant: Plant, decision: Decision, bids: Allocation, outcome: Outcome) => Dispatch;
  /** Gives the state of charge at the end of the interval. */
  readonly store: (plant: Plant, soc: number, dispatch: Dispatch) => number;
  readonly settle: (plant: Plant, bids: Bids, dispatch: Dispatch, outcome: Outcome) => Money;
}

export const STAGES = ['allocate', 'dispatch', 'store', 'settle'] as const;

export const TRADING_STAGES = ['commit', 'offer', 'settleDayAhead'] as const;
