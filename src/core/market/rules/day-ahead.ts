import type { Bids } from '../../plant/bids.js';
import type { Plant } from '../../plant/plant.js';
import type { Allocation, Decision, Outcome } from '../interval.js';
import {
  realTimePriceOf,
  type Commitment,
  type DayAheadSettlement,
  type ServiceAmounts,
} from '../trading.js';

const { abs, min } = Math;

/** The plant sells what its planned run bids. With no day-ahead energy, regulation down must fit below q = 0. */
export function commitPhysical({ scenario }: Plant, _decision: Decision, planned: Allocation): Bids {
  const { energyMw, reserveMw, regUpMw, regDownMw } = planned;
  return scenario.market.dayAheadEnergy
    ? { energyMw, reserveMw, regUpMw, regDownMw }
    : { energyMw: 0, reserveMw, regUpMw, regDownMw: min(regDownMw, scenario.connection.importLimitMw) };
}

export function settleDayAheadPhysical(
  { scenario, stepHours }: Plant,
  commitment: Commitment,
  backed: ServiceAmounts,
  outcome: Outcome,
): DayAheadSettlement {
  const { prices } = outcome;
  const unbackedUsd =
    abs(prices.reserve) * (commitment.reserveMw - backed.reserveMw) +
    abs(prices.regUp) * (commitment.regUpMw - backed.regUpMw) +
    abs(prices.regDown) * (commitment.regDownMw - backed.regDownMw);
  return {
    gainUsd: (prices.energy - realTimePriceOf(outcome)) * commitment.energyMw * stepHours,
    penaltyUsd: scenario.market.undeliveredPenaltyFactor * unbackedUsd * stepHours,
  };
}
