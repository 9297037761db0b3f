import type { Action } from '../market/action.js';
import { offerOfPoints } from '../market/rules/offer.js';
import type { OfferDecision, RealTimeBid } from '../market/trading.js';
import type { Plant } from '../plant/plant.js';

/** A constant action's bid in real time: the power that it planned for the hour, at any price. */
export const plannedBid = (
  plant: Plant,
  decision: Omit<OfferDecision, 'batteryCurve'>,
  plannedMw: number,
  action: Action,
): RealTimeBid => ({
  pvForecast: decision.pvForecast,
  offer: offerOfPoints(plant, decision, [{ usdPerMwh: 0, mw: plannedMw }]),
  action: { store: action.imbalance, absorb: action.absorb, swap: action.swap },
});
