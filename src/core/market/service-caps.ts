import { isTwoSettlement, type Scenario } from '../scenario/scenario.js';

/** The most regulation down that a plant may sell, or null. With no day-ahead energy it must fit below q = 0. */
export function mostRegDownMw(scenario: Scenario): number | null {
  const { market, connection } = scenario;
  return isTwoSettlement(scenario) && !market.dayAheadEnergy
    ? Math.min(market.regDownCapMw ?? Infinity, connection.importLimitMw)
    : market.regDownCapMw;
}
