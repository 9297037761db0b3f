// What a user's `allocate` permits in real time. It is tried beside ours, and binds wherever it allows less.
import type { Action } from '../market/action.js';
import type { Allocation } from '../market/interval.js';
import type { RuleSet } from '../market/rule-set.js';
import { backedServices, offerRange } from '../market/rules/backing.js';
import { offerPhysical } from '../market/rules/offer.js';
import { allocatePhysical } from '../market/rules/physical-allocation.js';
import type { Offer, OfferDecision, ServiceAmounts } from '../market/trading.js';
import type { Plant } from '../plant/plant.js';
import { placeBids } from './step.js';

const { abs, min, max } = Math;

/** A smaller difference from ours is rounding, so a copy of our `allocate` changes no figure. */
const ROUNDING_MW = 1e-9;

const NO_SERVICES: Action = { energy: 1, reserve: 0, regUp: 0, regDown: 0, imbalance: 1, absorb: 1, swap: 0 };

const SERVICES = [
  { part: 'reserve', bid: 'reserveMw' },
  { part: 'regUp', bid: 'regUpMw' },
  { part: 'regDown', bid: 'regDownMw' },
] as const;

/** A user's module loads its own copy of our stages, so `sunstack/core` marks the default `offer` with this key. */
export const DEFAULT_OFFER_MARK = 'sunstack.defaultOffer';

export const hasDefaultOffer = ({ offer }: RuleSet): boolean =>
  offer === undefined || offer === offerPhysical || Object.hasOwn(offer, DEFAULT_OFFER_MARK);

export const narrowsOffers = (rules: RuleSet): boolean =>
  rules.allocate !== allocatePhysical && hasDefaultOffer(rules);

/** Their bids and ours, for the same services and one place in the range of energy. */
type Trial = (energy: number) => { readonly theirs: Allocation; readonly ours: Allocation };

interface Standing {
  readonly soc: number;
  readonly pvForecast: number;
}

const shareOf = (partMw: number, wholeMw: number): number => (wholeMw > 0 ? min(partMw / wholeMw, 1) : 0);

/** As much of each service as they permit, in the paper's order, and a trial of energy bids beside those. */
function tryServices(
  rules: RuleSet,
  plant: Plant,
  { soc, pvForecast }: Standing,
  wanted: ServiceAmounts,
): { readonly services: ServiceAmounts; readonly trial: Trial } {
  const theirs = (action: Action): Allocation => placeBids(rules, plant, { soc, pvForecast, action });
  const ours = (action: Action): Allocation => allocatePhysical(plant, { soc, pvForecast, action });
  let [services, theirAction, ourAction] = [wanted, NO_SERVICES, NO_SERVICES];
  for (const { part, bid } of SERVICES) {
    const theirMostMw = theirs({ ...theirAction, [part]: 1 })[bid];
    const ourMostMw = ours({ ...ourAction, [part]: 1 })[bid];
    if (theirMostMw < min(ourMostMw, services[bid]) - ROUNDING_MW)
      services = { ...services, [bid]: max(theirMostMw, 0) };
    const mw = backedServices(plant, soc, pvForecast, services)[bid];
    // An action is a share of their most if they scale the bid, and of ours if they cap it.
    const [capped, scaled] = [ourMostMw, theirMostMw].map((mostMw) => ({
      ...theirAction,
      [part]: shareOf(mw, mostMw),
    }));
    theirAction = abs(theirs(capped)[bid] - mw) <= abs(theirs(scaled)[bid] - mw) ? capped : scaled;
    ourAction = { ...ourAction, [part]: shareOf(mw, ourMostMw) };
  }
  return {
    services,
    trial: (energy) => ({ theirs: theirs({ ...theirAction, energy }), ours: ours({ ...ourAction, energy }) }),
  };
}

const ceilingOf = (theirMw: number, ourMw: number): number =>
  theirMw < ourMw - ROUNDING_MW ? theirMw : Infinity;

/** Our offer, within the services and the energy bids that their `allocate` permits. */
export function permittedOffer(rules: RuleSet, plant: Plant, decision: OfferDecision): Offer {
  const { soc, pvForecast, commitment } = decision;
  const { services, trial } = tryServices(rules, plant, decision, commitment);
  const offer = offerPhysical(plant, { ...decision, commitment: { ...commitment, ...services } });

  // An offer can reach lower than a bid beside the same services, so their floor is also sought beside none.
  const alone = tryServices(rules, plant, decision, { reserveMw: 0, regUpMw: 0, regDownMw: 0 }).trial;
  const floorMw = max(
    ...[trial(0), alone(0)].map(({ theirs, ours }) => -ceilingOf(-theirs.energyMw, -ours.energyMw)),
  );
  const highest = trial(1);
  const ceilingMw = ceilingOf(highest.theirs.energyMw, highest.ours.energyMw);

  const { lowestMw, highestMw } = offerRange(plant, soc, pvForecast, offer);
  const [lowMw, highMw] = [min(floorMw, highestMw), max(ceilingMw, lowestMw)];
  return {
    ...offer,
    points: offer.points.map(({ usdPerMwh, mw }) => ({ usdPerMwh, mw: min(max(mw, lowMw), highMw) })),
  };
}

/** The allocation with no more discharge than theirs allows, which binds when the sun falls short of its forecast. */
export function permittedAllocation(
  rules: RuleSet,
  plant: Plant,
  standing: Standing,
  allocation: Allocation,
): Allocation {
  const { theirs, ours } = tryServices(rules, plant, standing, allocation).trial(1);
  const ceilingMw = ceilingOf(theirs.dischargeMarginMw, ours.dischargeMarginMw);
  return { ...allocation, dischargeMarginMw: min(allocation.dischargeMarginMw, ceilingMw) };
}
