import { isTwoSettlement, type Scenario } from '../scenario/scenario.js';
import { InputError } from '../validation/errors.js';
import type { Series } from './series.js';

export function realTimePricesOf({ energyRt }: Series): Float64Array {
  if (energyRt === undefined)
    throw new InputError('the two-settlement market needs real-time prices, in a column named energy_rt');
  return energyRt;
}

/** What one more MWh at the connection earns in each row. Day-ahead sales do not change that. */
export const dispatchPricesOf = (series: Series, scenario: Scenario): Float64Array =>
  isTwoSettlement(scenario) ? realTimePricesOf(series) : series.energy;
