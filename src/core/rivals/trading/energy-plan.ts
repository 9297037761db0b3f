import type { RuleSet } from '../../market/rule-set.js';
import type { Commitment } from '../../market/trading.js';
import {
  bestMove,
  closingValues,
  newMove,
  prospectsOf,
  storedMwhOf,
  type ChargeGrid,
  type Stage,
} from '../../planning/charge-value.js';
import { leewayOf } from '../../planning/leeway.js';
import { plannedHourFor } from './planned-run.js';

/** So high that the run backs every service that it can. */
const PENALTY_FACTOR = 1000;
const CERTAIN = Float64Array.of(1);

/**
 * Commits the stages' services, with the energy of the run that backs them and earns most at the forecast day-ahead
 * prices. So the plant sells what it expects to deliver, and makes no bet on the spread.
 */
export function commitmentsFor(
  rules: RuleSet,
  grid: ChargeGrid,
  hours: readonly Stage[],
  pvForecasts: readonly number[],
  startSoc: number,
): Commitment[] {
  const { plant, called } = grid;
  const stages = hours.map((stage, at) => ({
    ...stage,
    odds: { usdPerMwh: Float64Array.of(stage.prices.energy), chances: CERTAIN },
    pvCases: [pvForecasts[at]],
    penaltyFactor: PENALTY_FACTOR,
  }));
  const move = newMove();
  let soc = startSoc;
  return prospectsOf(grid, stages, closingValues(grid, stages)).map((prospect, at) => {
    const { services, prices } = stages[at];
    const leeway = leewayOf(plant, called, soc, pvForecasts[at], services);
    bestMove(grid, prospect, leeway, storedMwhOf(grid, soc), 0, prices.energy, move);
    const { restingMwh, forcedInMwh } = prices.energy < 0 ? leeway.curtailed : leeway.running;
    const absorbedMwh = Math.min(
      move.freeMwh,
      Math.max(leeway.backed.regDownMw * called.regDown - forcedInMwh, 0),
    );
    const planned = plannedHourFor(rules, plant, soc, pvForecasts[at], {
      bids: { ...services, energyMw: restingMwh + move.soldMwh - move.boughtMwh },
      dispatch: {
        chargeMw: move.boughtMwh + move.freeMwh - absorbedMwh,
        dischargeMw: move.soldMwh + move.swappedMwh,
        activationChargeMwh: forcedInMwh + absorbedMwh,
      },
    });
    soc = planned.socEnd;
    return planned.commitment;
  });
}
