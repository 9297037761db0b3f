import type { Money } from '../market/money.js';
import type { Design } from '../plant/design.js';
import type { Scenario } from '../scenario/scenario.js';
import { HOURS_PER_YEAR } from '../series/time.js';
import { capacityUsdPerYear } from './capacity.js';
import { capexUsdPerYear, operatingCostsUsdPerYear } from './costs.js';

/** Dollars a year. Costs are positive numbers. */
export interface Annual {
  readonly operating: number;
  readonly capacity: number;
  readonly capex: number;
  readonly operatingCosts: number;
  readonly netProfit: number;
}

export function annualise(design: Design, scenario: Scenario, operatingUsd: number, hours: number): Annual {
  const operating = (operatingUsd * HOURS_PER_YEAR) / hours;
  const capacity = capacityUsdPerYear(design, scenario);
  const capex = capexUsdPerYear(design, scenario);
  const operatingCosts = operatingCostsUsdPerYear(design, scenario);
  return {
    operating,
    capacity,
    capex,
    operatingCosts,
    netProfit: operating + capacity - capex - operatingCosts,
  };
}

export interface Earnings {
  /** Over the file's own hours. */
  readonly period: Money;
  readonly annual: Annual;
}

export const earningsOf = (design: Design, scenario: Scenario, period: Money, hours: number): Earnings => ({
  period,
  annual: annualise(design, scenario, period.operating, hours),
});
