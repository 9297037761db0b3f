import { range } from '../math/lists.js';
import type { Design } from '../plant/design.js';
import type { Scenario } from '../scenario/scenario.js';
import { capacityUsdPerYear } from './capacity.js';
import { capitalCostsUsd, operatingCostsUsdPerYear } from './costs.js';
import { fadedDesign } from './fade.js';
import { internalRateOfReturn, netPresentValue, paybackYears, type Irr } from './returns.js';

export interface ProjectFinance {
  /** Real dollars before tax, from the day of building to the end of each year. */
  readonly cashFlows: readonly number[];
  readonly npv: number;
  readonly irr: Irr;
  readonly paybackYears: number | null;
}

/** What one part costs at the end of a year: its replacement, or at the project's end, less its unused life. */
function renewalUsd(
  year: number,
  lifeYears: number,
  projectYears: number,
  firstUsd: number,
  againUsd: number,
): number {
  const timesBought = (by: number): number => Math.ceil(Math.min(by + 1e-9, projectYears - 1e-9) / lifeYears);
  const replacedUsd = (timesBought(year) - timesBought(year - 1)) * againUsd;
  if (year < projectYears) return replacedUsd;
  const unusedShare = timesBought(year) - projectYears / lifeYears;
  return replacedUsd - unusedShare * (timesBought(year) > 1 ? againUsd : firstUsd);
}

/**
 * The project's cash flow, if every year had the same prices. `operatingUsdOf` gives a year's operating
 * revenue for the plant as fade has left it. With no fade, credit or discounting, the NPV is the yearly net
 * profit times the project's life.
 */
export function projectFinance(
  design: Design,
  scenario: Scenario,
  operatingUsdOf: (faded: Design) => number,
): ProjectFinance {
  const { costs, finance } = scenario;
  const { pvUsd, batteryUsd } = capitalCostsUsd(design, scenario);
  const years = finance.projectLifeYears;
  const yearly = range(years, 1).map((year) => {
    const faded = fadedDesign(design, scenario, year);
    const renewals =
      renewalUsd(year, costs.pvLifeYears, years, pvUsd, pvUsd) +
      renewalUsd(
        year,
        costs.batteryLifeYears,
        years,
        batteryUsd,
        finance.batteryReplacementShare * batteryUsd,
      );
    return (
      operatingUsdOf(faded) +
      capacityUsdPerYear(faded, scenario) -
      operatingCostsUsdPerYear(design, scenario) -
      renewals
    );
  });
  const cashFlows = [0 - (1 - finance.investmentTaxCredit) * (pvUsd + batteryUsd), ...yearly];
  return {
    cashFlows,
    npv: netPresentValue(costs.discountRate, cashFlows),
    irr: internalRateOfReturn(cashFlows),
    paybackYears: paybackYears(cashFlows),
  };
}
