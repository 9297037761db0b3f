// An interval of the hour-ahead market. Only this and `trading-step.ts` call the stages of a rule set.
import type { Action } from '../market/action.js';
import type { Allocation, Decision, Interval, Outcome } from '../market/interval.js';
import type { RuleSet } from '../market/rule-set.js';
import type { Plant } from '../plant/plant.js';
import type { PlantState } from '../plant/state.js';

export const decisionOf = ({ soc }: PlantState, pvForecast: number, action: Action): Decision => ({
  soc,
  pvForecast,
  action,
});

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
