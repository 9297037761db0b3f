import { KW_PER_MW, type Design } from '../plant/design.js';
import type { Scenario } from '../scenario/scenario.js';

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
