import type { Design } from './design.js';
import type { Scenario } from './scenario.js';
import { hoursOf, type Series } from './series.js';
import { quantileOf } from './statistics.js';

export const HOURS_PER_YEAR = 8760;
const KW_PER_MW = 1000;
const MONTHS_PER_YEAR = 12;

/** Dollars a year. Costs are positive numbers. */
export interface Annual {
  readonly operating: number;
  readonly capacity: number;
  readonly capex: number;
  readonly operatingCosts: number;
  readonly netProfit: number;
}

/** The battery's power that lasts long enough to count as firm. */
export const firmBatteryMw = (design: Design, { capacity }: Scenario): number =>
  Math.min(design.batteryMw, design.batteryMwh / capacity.durationHours);

export const capacityUsdPerMwYear = ({ capacity }: Scenario): number =>
  capacity.priceUsdPerKwMonth * KW_PER_MW * MONTHS_PER_YEAR;

/** F_cap. */
export function capacityUsdPerYear(design: Design, scenario: Scenario): number {
  const firmMw = scenario.capacity.pvFirmFraction * design.pvMw + firmBatteryMw(design, scenario);
  return capacityUsdPerMwYear(scenario) * Math.min(scenario.connection.exportLimitMw, firmMw);
}

/** The level yearly payment that repays one dollar: r / (1 − (1 + r)^−n), which tends to 1 / n at r = 0. */
const recoveryFactor = (rate: number, years: number): number =>
  rate < 1e-12 ? 1 / years : rate / -Math.expm1(-years * Math.log1p(rate));

export const capitalCostsUsd = (
  design: Design,
  { costs }: Scenario,
): { pvUsd: number; batteryUsd: number } => ({
  pvUsd: KW_PER_MW * costs.pvUsdPerKw * design.pvMw,
  batteryUsd:
    KW_PER_MW * (costs.batteryUsdPerKw * design.batteryMw + costs.batteryUsdPerKwh * design.batteryMwh),
});

/** C_cap. */
export function capexUsdPerYear(design: Design, scenario: Scenario): number {
  const { discountRate, pvLifeYears, batteryLifeYears } = scenario.costs;
  const { pvUsd, batteryUsd } = capitalCostsUsd(design, scenario);
  return (
    pvUsd * recoveryFactor(discountRate, pvLifeYears) +
    batteryUsd * recoveryFactor(discountRate, batteryLifeYears)
  );
}

export const operatingCostsUsdPerYear = (design: Design, { costs }: Scenario): number =>
  KW_PER_MW *
  (costs.pvOperatingUsdPerKwYear * design.pvMw +
    costs.batteryOperatingUsdPerKwYear * design.batteryMw +
    costs.batteryOperatingUsdPerKwhYear * design.batteryMwh);

/** A battery sells in the dearer hours. The mean would miss that where negative middays cancel the evenings. */
const SELLING_QUANTILE = 0.7;

/** About what a change in stored energy would sell for, scaled to a year as the series' revenue is. */
export function storedEnergyUsdPerYear(changeMwh: number, { battery }: Scenario, series: Series): number {
  const usdPerMwh = quantileOf([...series.energy], SELLING_QUANTILE);
  return (changeMwh * battery.dischargeEfficiency * usdPerMwh * HOURS_PER_YEAR) / hoursOf(series);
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
