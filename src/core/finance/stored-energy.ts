import { quantileOf } from '../math/statistics.js';
import type { Scenario } from '../scenario/scenario.js';
import { dispatchPricesOf } from '../series/dispatch-prices.js';
import { hoursOf, type Series } from '../series/series.js';
import { HOURS_PER_YEAR } from '../series/time.js';

/** A battery sells in the dearer hours. The mean would miss that where negative middays cancel the evenings. */
const SELLING_QUANTILE = 0.7;

/** About what a change in stored energy would sell for, scaled to a year as the series' revenue is. */
export function storedEnergyUsdPerYear(changeMwh: number, scenario: Scenario, series: Series): number {
  const { battery } = scenario;
  const usdPerMwh = quantileOf([...dispatchPricesOf(series, scenario)], SELLING_QUANTILE);
  return (changeMwh * battery.dischargeEfficiency * usdPerMwh * HOURS_PER_YEAR) / hoursOf(series);
}
