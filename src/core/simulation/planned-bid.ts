import type { Action } from '../market/action.js';
import type { RuleSet } from '../market/rule-set.js';
import type { OfferDecision, RealTimeBid } from '../market/trading.js';
import type { Plant } from '../plant/plant.js';
import { placePoints } from './trading-step.js';

/** A constant action's bid in real time: the power that it planned for the hour, at any price. */
export const plannedBid = (
  rules: RuleSet,
  plant: Plant,
  decision: Omit<OfferDecision, 'batteryCurve'>,
  plannedMw: number,
  action: Action,
): RealTimeBid => ({
  pvForecast: decision.pvForecast,
  offer: placePoints(rules, plant, decision, [{ usdPerMwh: 0, mw: plannedMw }]),
  action: { store: action.imbalance, absorb: action.absorb, swap: action.swap },
});
