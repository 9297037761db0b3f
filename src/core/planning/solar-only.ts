import { ACTION_PARTS } from '../action.js';
import type { Design } from '../design.js';
import { annualise } from '../economics.js';
import type { Action, Plant, RuleSet } from '../interval.js';
import { buildable, sizingLimits } from '../learning/design-search.js';
import { range } from '../learning/ops.js';
import { moneyMonoid, type Money } from '../money.js';
import { rollOut, type Decide } from '../rollout.js';
import type { Scenario } from '../scenario.js';
import { hoursOf, lengthOf, stepHoursOf, type Series } from '../series.js';
import { adaptiveForecaster, type Forecast } from './adaptive-forecast.js';
import { bestOf, cornersOf, decisionOf, expectedUsdOf, improved } from './decision-search.js';

/** An array with no battery can back regulation, but not reserve. */
const SOLD = { energy: ['energy'], all: ['energy', 'regUp', 'regDown'] } as const;
const CURTAILED = [0, 0, 0, 0, 1, 1, 0, 1];

export const solarDesign = (pvMw: number): Design => ({ pvMw, batteryMw: 0, batteryMwh: 0 });

/** For each row, from earlier rows alone. */
export function nextStepForecasts(series: Series): Forecast[] {
  const forecaster = adaptiveForecaster(series, [{ ahead: 0, steps: 1 }]);
  return range(lengthOf(series)).map((row) => forecaster(row)[0]);
}

/** An array sells what it expects to earn most by, so it curtails when it expects a negative price. */
export function solarPolicy(
  rules: RuleSet,
  plant: Plant,
  forecasts: readonly Forecast[],
  markets: keyof typeof SOLD,
): Decide {
  const parts = SOLD[markets].map((part: keyof Action) => ACTION_PARTS.indexOf(part));
  const corners = cornersOf(CURTAILED, parts);
  return (row, soc) => {
    const forecast = forecasts[row];
    if (forecast.pv === 0) return decisionOf(CURTAILED, soc, forecast);
    const usdOf = expectedUsdOf(rules, plant, soc, forecast, () => 0);
    return decisionOf(improved(bestOf(corners, usdOf), parts, usdOf), soc, forecast);
  };
}

const GOLDEN_SHARE = (3 - Math.sqrt(5)) / 2;
/** Leaves the array within about half a percent of the sizing limit; profit is flat there. */
const NARROWINGS = 10;

/**
 * The array with no battery that has the most net profit on a series, selling in every market that it can. It may
 * be no array at all. It yields after each rollout, so that a caller can pause.
 */
export function* bestSolarOnly(
  rules: RuleSet,
  scenario: Scenario,
  series: Series,
): Generator<void, { design: Design; period: Money }> {
  const forecasts = nextStepForecasts(series);
  let best = { design: solarDesign(0), period: moneyMonoid.empty, netProfit: 0 };
  const netProfitOf = (pvMw: number): number => {
    const design = buildable(solarDesign(pvMw), scenario);
    const plant = { design, scenario, stepHours: stepHoursOf(series) };
    let period = moneyMonoid.empty;
    for (const { money } of rollOut(rules, plant, series, solarPolicy(rules, plant, forecasts, 'all')))
      period = moneyMonoid.concat(period, money);
    const { netProfit } = annualise(design, scenario, period.operating, hoursOf(series));
    if (netProfit > best.netProfit) best = { design, period, netProfit };
    return netProfit;
  };

  // Profit is concave in the array, so a golden-section search finds its peak. `far` is the end with more room.
  let [near, far] = [0, sizingLimits(scenario).pvMw];
  let inner = GOLDEN_SHARE * far;
  let innerUsd = netProfitOf(inner);
  for (let narrowing = 0; narrowing < NARROWINGS; narrowing++) {
    yield;
    const tried = inner + GOLDEN_SHARE * (far - inner);
    const triedUsd = netProfitOf(tried);
    if (triedUsd > innerUsd) [near, inner, innerUsd] = [inner, tried, triedUsd];
    else [near, far] = [tried, near];
  }
  // The peak is often sharp: at the limit, or where firm capacity just fills the connection.
  const { connection, capacity } = scenario;
  for (const pvMw of [sizingLimits(scenario).pvMw, connection.exportLimitMw / capacity.pvFirmFraction])
    if (pvMw >= Math.min(near, far) && pvMw <= Math.max(near, far)) netProfitOf(pvMw);
  return { design: best.design, period: best.period };
}
