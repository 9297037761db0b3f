import { quantileOf } from '../math/statistics.js';
import type { Scenario } from '../scenario/scenario.js';
import { hoursOf, type Series } from '../series/series.js';
import { HOURS_PER_YEAR } from '../series/time.js';

/** A battery sells in the dearer hours. The mean would miss that where negative middays cancel the evenings. */
const SELLING_QUANTILE = 0.7;

/** About what a change in stored energy would sell for, scaled to a year as the series' revenue is. */
export function storedEnergyUsdPerYear(changeMwh: number, { battery }: Scenario, series: Series): number {
  const usdPerMwh = quantileOf([...series.energy], SELLING_QUANTILE);
  return (changeMwh * battery.dischargeEfficiency * usdPerMwh * HOURS_PER_YEAR) / hoursOf(series);
}
