// The steps of the two-settlement market. Both end in the hour-ahead market's stages, so users' rules hold here too.
import { meanActivationHours } from '../market/activation.js';
import type { Decision, Interval, Outcome } from '../market/interval.js';
import type { Money } from '../market/money.js';
import { mwAt } from '../market/offer-curve.js';
import type { RuleSet } from '../market/rule-set.js';
import { followInstruction } from '../market/rules/instruction.js';
import { availablePvMw } from '../market/rules/margins.js';
import { batteryCurveLike } from '../market/rules/offer.js';
import { physical } from '../market/rules/rule-sets.js';
import {
  realTimePriceOf,
  type Commitment,
  type Offer,
  type OfferDecision,
  type OfferPoint,
  type RealTimeBid,
  type TradedInterval,
} from '../market/trading.js';
import type { Plant } from '../plant/plant.js';
import type { Prices } from '../series/series.js';
import { hasDefaultOffer, narrowsOffers, permittedAllocation, permittedOffer } from './permitted.js';
import { deliver, placeBids } from './step.js';

/** At these the plant sends out its bid and no more. */
const NO_PRICES: Prices = { energy: 0, reserve: 0, regUp: 0, regDown: 0 };

/** An hour of the run that a schedule is made from. The next hour is planned from its `socEnd`. */
export interface PlannedHour extends Interval {
  readonly commitment: Commitment;
}

const hourlyPlant = ({ design, scenario }: Plant): Plant => ({ design, scenario, stepHours: 1 });

/**
 * Plays one hour as if its forecast came true and activations were at their means, and commits what it bid. So a
 * schedule is a lawful run whatever the actions. `action.imbalance` is the share of a surplus that is stored.
 */
export function planHour(rules: RuleSet, given: Plant, decision: Decision): PlannedHour {
  const plant = hourlyPlant(given);
  const { soc, pvForecast, action } = decision;
  const planned = placeBids(rules, plant, decision);
  const sold = (rules.commit ?? physical.commit)(plant, decision, planned);
  const { reserveMw, regUpMw, regDownMw } = sold;
  const energyMw = plant.scenario.market.dayAheadEnergy ? sold.energyMw : planned.energyMw;
  // A shortfall is always made up, or the plant would have sold what it does not mean to make.
  const isShort = energyMw > availablePvMw(plant, pvForecast) - planned.upFromPvMw;
  const run = deliver(
    rules,
    plant,
    { soc, pvForecast, action: { ...action, imbalance: isShort ? 1 : action.imbalance } },
    { ...planned, energyMw, reserveMw, regUpMw, regDownMw },
    { pv: pvForecast, prices: NO_PRICES, activationHours: meanActivationHours(plant.scenario, 1) },
  );
  return { ...run, commitment: { energyMw: sold.energyMw, reserveMw, regUpMw, regDownMw, pvForecast } };
}

/** What a planned hour would earn if it were delivered at these prices. */
export const plannedMoney = (
  rules: RuleSet,
  plant: Plant,
  { bids, dispatch, outcome }: PlannedHour,
  prices: Prices,
): Money => rules.settle(hourlyPlant(plant), bids, dispatch, { ...outcome, prices });

/** The first half of an interval, before its real-time price and sunshine are known. Live bidding stops here. */
export const placeOffer = (rules: RuleSet, plant: Plant, decision: OfferDecision): Offer =>
  narrowsOffers(rules)
    ? permittedOffer(rules, plant, decision)
    : (rules.offer ?? physical.offer)(plant, decision);

/** The same, for a policy that thinks in MW. Its points are moved into the range that the services leave. */
export const placePoints = (
  rules: RuleSet,
  plant: Plant,
  standing: Omit<OfferDecision, 'batteryCurve'>,
  points: readonly OfferPoint[],
): Offer =>
  placeOffer(rules, plant, {
    ...standing,
    batteryCurve: hasDefaultOffer(rules) ? [] : batteryCurveLike(plant, standing, points),
    points,
  });

const shareOf = (partMw: number, wholeMw: number): number => (wholeMw > 0 ? partMw / wholeMw : 0);

/** The second half. The hour-ahead stages see the instruction, the backed services and the real-time price. */
export function tradeInterval(
  rules: RuleSet,
  plant: Plant,
  soc: number,
  commitment: Commitment,
  bid: RealTimeBid,
  outcome: Outcome,
): TradedInterval {
  const { pvForecast, offer } = bid;
  const { points } = offer;
  const usdPerMwh = realTimePriceOf(outcome);
  const instructionMw = mwAt(points, usdPerMwh);
  const { allocation, imbalance } = followInstruction(plant, soc, bid, instructionMw, usdPerMwh);
  // The first four parts steer nothing here. They record where the curve cleared, and what was backed.
  const action = {
    energy: shareOf(instructionMw - points[0].mw, points[points.length - 1].mw - points[0].mw),
    reserve: shareOf(offer.reserveMw, commitment.reserveMw),
    regUp: shareOf(offer.regUpMw, commitment.regUpMw),
    regDown: shareOf(offer.regDownMw, commitment.regDownMw),
    imbalance: bid.action.store,
    absorb: bid.action.absorb,
    swap: bid.action.swap,
  };
  const { dispatch, socEnd, money } = deliver(
    rules,
    plant,
    { soc, pvForecast, action: { ...action, imbalance } },
    narrowsOffers(rules) ? permittedAllocation(rules, plant, { soc, pvForecast }, allocation) : allocation,
    { ...outcome, prices: { ...outcome.prices, energy: usdPerMwh } },
  );
  const settleDayAhead = rules.settleDayAhead ?? physical.settleDayAhead;
  const { gainUsd, penaltyUsd } = settleDayAhead(plant, commitment, offer, outcome);
  const { reserveMw, regUpMw, regDownMw } = commitment;

  return {
    decision: { soc, pvForecast, action },
    outcome,
    commitment,
    offer: points,
    bids: { energyMw: instructionMw, reserveMw, regUpMw, regDownMw },
    dispatch: {
      ...dispatch,
      undeliveredReserveMw: reserveMw - offer.reserveMw + (dispatch.undeliveredReserveMw ?? 0),
      undeliveredUpMw: regUpMw - offer.regUpMw + dispatch.undeliveredUpMw,
      undeliveredDownMw: regDownMw - offer.regDownMw + dispatch.undeliveredDownMw,
    },
    socEnd,
    money: {
      ...money,
      energy: money.energy + gainUsd,
      ancillary: money.ancillary - penaltyUsd,
      operating: money.operating + gainUsd - penaltyUsd,
      dayAheadGain: gainUsd,
    },
  };
}
