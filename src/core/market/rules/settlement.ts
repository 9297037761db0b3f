import type { Bids } from '../../plant/bids.js';
import type { Plant } from '../../plant/plant.js';
import type { Prices } from '../../series/series.js';
import type { Dispatch, Outcome } from '../interval.js';
import type { Money } from '../money.js';
import { totalled } from '../totalled.js';
import { chargedMwh, dischargedMwh } from './margins.js';

const { abs } = Math;

/** ΔE: positive for a surplus, negative for a shortfall. */
export const deviationMwh = (plant: Plant, bids: Bids, dispatch: Dispatch): number =>
  (dispatch.poiMw - bids.energyMw) * plant.stepHours;

/** F^as, for the part of each bid that was delivered. */
const deliveredServiceUsd = (plant: Plant, bids: Bids, dispatch: Dispatch, prices: Prices): number =>
  plant.stepHours *
  (prices.reserve * bids.reserveMw +
    prices.regUp * (bids.regUpMw - dispatch.undeliveredUpMw) +
    prices.regDown * (bids.regDownMw - dispatch.undeliveredDownMw));

const undeliveredPenaltyUsd = (plant: Plant, dispatch: Dispatch, prices: Prices): number =>
  plant.stepHours *
  plant.scenario.market.undeliveredPenaltyFactor *
  (abs(prices.regUp) * dispatch.undeliveredUpMw + abs(prices.regDown) * dispatch.undeliveredDownMw);

/** Energy sent to the grid by activations; negative when regulating down takes more. */
const activationMwh = (bids: Bids, dispatch: Dispatch, { activationHours }: Outcome): number =>
  bids.reserveMw * activationHours.reserve +
  (bids.regUpMw - dispatch.undeliveredUpMw) * activationHours.regUp -
  (bids.regDownMw - dispatch.undeliveredDownMw) * activationHours.regDown;

/** C^deg, on activation energy too. */
const degradationUsd = (plant: Plant, dispatch: Dispatch): number =>
  plant.scenario.battery.degradationUsdPerMwh *
  (chargedMwh(plant, dispatch) + dischargedMwh(plant, dispatch));

export function settlePhysical(plant: Plant, bids: Bids, dispatch: Dispatch, outcome: Outcome): Money {
  const { prices } = outcome;
  const { market } = plant.scenario;
  return totalled({
    energy: prices.energy * dispatch.poiMw * plant.stepHours,
    ancillary:
      deliveredServiceUsd(plant, bids, dispatch, prices) - undeliveredPenaltyUsd(plant, dispatch, prices),
    activation: market.settleActivations ? prices.energy * activationMwh(bids, dispatch, outcome) : 0,
    imbalance: market.imbalancePenaltyFactor * abs(prices.energy * deviationMwh(plant, bids, dispatch)),
    degradation: degradationUsd(plant, dispatch),
  });
}

/** As printed: the penalty takes the price's sign, and activation energy is free. */
export function settlePublished(plant: Plant, bids: Bids, dispatch: Dispatch, outcome: Outcome): Money {
  const penaltyUsdPerMwh = plant.scenario.market.imbalancePenaltyFactor * outcome.prices.energy;
  return totalled({
    ...settlePhysical(plant, bids, dispatch, outcome),
    activation: 0,
    imbalance: penaltyUsdPerMwh * abs(deviationMwh(plant, bids, dispatch)),
  });
}
