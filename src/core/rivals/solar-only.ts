import { annualise } from '../finance/annual.js';
import type { Forecast } from '../forecasting/adaptive-forecast.js';
import { ACTION_PARTS, type Action } from '../market/action.js';
import { moneyMonoid, type Money } from '../market/money.js';
import type { RuleSet } from '../market/rule-set.js';
import type { Design } from '../plant/design.js';
import type { Plant } from '../plant/plant.js';
import { buildable, sizingLimits } from '../plant/sizing-limits.js';
import type { Scenario } from '../scenario/scenario.js';
import { hoursOf, stepHoursOf, type Series } from '../series/series.js';
import { withLiteralCoupling } from '../simulation/literal-coupling.js';
import { playSeries, type Controller } from '../simulation/single-plant.js';
import { bestOf, cornersOf, decisionFrom, expectedUsdOf, improved } from './decision-search.js';

/** An array with no battery can back regulation, but not reserve. */
const SOLD = { energy: ['energy'], all: ['energy', 'regUp', 'regDown'] } as const;
const CURTAILED = [0, 0, 0, 0, 1, 1, 0, 1];

export const solarDesign = (pvMw: number): Design => ({ pvMw, batteryMw: 0, batteryMwh: 0 });

/** An array sells what it expects to earn most by, so it curtails when it expects a negative price. */
export function solarController(
  rules: RuleSet,
  plant: Plant,
  forecasts: readonly Forecast[],
  markets: keyof typeof SOLD,
): Controller {
  const parts = SOLD[markets].map((part: keyof Action) => ACTION_PARTS.indexOf(part));
  const corners = cornersOf(CURTAILED, parts);
  return (row, state) => {
    const forecast = forecasts[row];
    if (forecast.pv === 0) return decisionFrom(CURTAILED, state, forecast);
    const usdOf = expectedUsdOf(rules, plant, state, forecast, () => 0);
    return decisionFrom(improved(bestOf(corners, usdOf), parts, usdOf), state, forecast);
  };
}

const GOLDEN_SHARE = (3 - Math.sqrt(5)) / 2;
/** Leaves the array within about half a percent of the sizing limit; profit is flat there. */
const NARROWINGS = 10;
/** An array that beats those this near on both sides, as a share of the limit, is the peak. */
const PEAK_WIDTH = 0.002;

/**
 * The array with no battery that has the most net profit on a series, selling in every market that it can. It may
 * be no array at all. It bids on whichever of the `forecasters` earns more. It yields after each rollout, so that a caller can pause.
 */
export function* bestSolarOnly(
  rules: RuleSet,
  given: Scenario,
  series: Series,
  forecasters: readonly (readonly Forecast[])[],
): Generator<void, { design: Design; period: Money }> {
  const scenario = withLiteralCoupling(given);
  let best = { design: solarDesign(0), period: moneyMonoid.empty, netProfit: 0 };
  const netProfitWith = (forecasts: readonly Forecast[], pvMw: number): number => {
    const design = buildable(solarDesign(pvMw), scenario);
    const plant = { design, scenario, stepHours: stepHoursOf(series) };
    let period = moneyMonoid.empty;
    for (const { money } of playSeries(rules, plant, series, solarController(rules, plant, forecasts, 'all')))
      period = moneyMonoid.concat(period, money);
    const { netProfit } = annualise(design, scenario, period.operating, hoursOf(series));
    if (netProfit > best.netProfit) best = { design, period, netProfit };
    return netProfit;
  };

  // Profit is concave in the array, so a golden-section search finds its peak. `far` is the end with more room.
  let [near, far] = [0, sizingLimits(scenario).pvMw];
  let inner = GOLDEN_SHARE * far;
  const firstUsd = forecasters.map((forecasts) => netProfitWith(forecasts, inner));
  let innerUsd = Math.max(...firstUsd);
  const chosen = forecasters[Math.max(0, firstUsd.indexOf(innerUsd))];
  const netProfitOf = (pvMw: number): number => netProfitWith(chosen, pvMw);

  // The peak is often sharp: where firm capacity just fills the connection, or at the limit.
  const limitMw = far;
  const firmMw = Math.min(limitMw, scenario.connection.exportLimitMw / scenario.capacity.pvFirmFraction);
  yield;
  const firmUsd = netProfitOf(firmMw);
  const besideMw = [-1, 1]
    .map((side) => firmMw + side * PEAK_WIDTH * limitMw)
    .filter((pvMw) => pvMw > 0 && pvMw < limitMw);
  if (firmUsd >= innerUsd && besideMw.every((pvMw) => netProfitOf(pvMw) < firmUsd))
    return { design: best.design, period: best.period };

  for (let narrowing = 0; narrowing < NARROWINGS; narrowing++) {
    yield;
    const tried = inner + GOLDEN_SHARE * (far - inner);
    const triedUsd = netProfitOf(tried);
    if (triedUsd > innerUsd) [near, inner, innerUsd] = [inner, tried, triedUsd];
    else [near, far] = [tried, near];
  }
  if (firmMw < limitMw && Math.max(near, far) === limitMw) netProfitOf(limitMw);
  return { design: best.design, period: best.period };
}
