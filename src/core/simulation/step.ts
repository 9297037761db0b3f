// The only code that calls the stages of a rule set.
import type { Action } from '../market/action.js';
import type { Allocation, Decision, Interval, Outcome } from '../market/interval.js';
import type { RuleSet } from '../market/rule-set.js';
import type { Bids } from '../plant/bids.js';
import type { Plant } from '../plant/plant.js';
import type { PlantState } from '../plant/state.js';

/** It names each field because a spread is slow, and gives users' rules no field that holds nothing. */
export const decisionOf = (state: PlantState, pvForecast: number, action: Action): Decision =>
  state.commitments === undefined
    ? { soc: state.soc, pvForecast, action }
    : { soc: state.soc, commitments: state.commitments, pvForecast, action };

/** The first half of an interval, before its prices and sunshine are known. Live bidding stops here. */
export const placeBids = (rules: RuleSet, plant: Plant, decision: Decision): Allocation =>
  rules.allocate(plant, decision);

/** The second half, once they are known. MPC tries one set of bids against several outcomes. */
export function deliver(
  rules: RuleSet,
  plant: Plant,
  decision: Decision,
  bids: Allocation,
  outcome: Outcome,
): Interval {
  const dispatch = rules.dispatch(plant, decision, bids, outcome);
  const socEnd = rules.store(plant, decision.soc, dispatch);
  return { decision, outcome, bids, dispatch, socEnd, money: rules.settle(plant, bids, dispatch, outcome) };
}

/** Steps a plant through one interval. */
export function playInterval(rules: RuleSet, plant: Plant, decision: Decision, outcome: Outcome): Interval {
  return deliver(rules, plant, decision, placeBids(rules, plant, decision), outcome);
}

/** What is still committed once an interval has been played: its decision's commitments, less the first. */
export function commitmentsAfter(interval: Interval): readonly Bids[] | undefined {
  const { commitments } = interval.decision;
  return commitments && commitments.length > 1 ? commitments.slice(1) : undefined;
}
