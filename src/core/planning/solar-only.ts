import { ACTION_PARTS } from '../action.js';
import type { Design } from '../design.js';
import { annualise } from '../economics.js';
import type { Action, Plant, RuleSet } from '../interval.js';
import { buildable, sizingLimits } from '../learning/design-search.js';
import { range } from '../learning/ops.js';
import { moneyMonoid, type Money } from '../money.js';
import { rollOut, type Decide } from '../rollout.js';
import type { Scenario } from '../scenario.js';
import { CHANNELS, hoursOf, lengthOf, stepHoursOf, stepsIn, type Series } from '../series.js';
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

/** The weight of the newest day in the mean error. */
const ERROR_WEIGHT = 0.1;

/** A model's five numbers for each row, with the error of its PV at that time of day over the days before. */
export function forecastsFrom(series: Series, values: ArrayLike<number>): Forecast[] {
  const errors = new Float64Array(stepsIn(series, 24));
  return range(lengthOf(series)).map((row) => {
    const [pv, energy, reserve, regUp, regDown] = CHANNELS.map((_, at) => values[row * CHANNELS.length + at]);
    const pvError = errors[row % errors.length];
    errors[row % errors.length] += ERROR_WEIGHT * (Math.abs(series.pv[row] - pv) - pvError);
    return { pv, pvError, prices: { energy, reserve, regUp, regDown } };
  });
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
 * be no array at all. It bids on whichever of the `forecasters` earns more. It yields after each rollout, so that a caller can pause.
 */
export function* bestSolarOnly(
  rules: RuleSet,
  scenario: Scenario,
  series: Series,
  forecasters: readonly (readonly Forecast[])[],
): Generator<void, { design: Design; period: Money }> {
  let best = { design: solarDesign(0), period: moneyMonoid.empty, netProfit: 0 };
  const netProfitWith = (forecasts: readonly Forecast[], pvMw: number): number => {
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
  const firstUsd = forecasters.map((forecasts) => netProfitWith(forecasts, inner));
  let innerUsd = Math.max(...firstUsd);
  const chosen = forecasters[Math.max(0, firstUsd.indexOf(innerUsd))];
  const netProfitOf = (pvMw: number): number => netProfitWith(chosen, pvMw);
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
