import type { Forecast } from '../forecasting/adaptive-forecast.js';
import { ACTION_PARTS, type Action } from '../market/action.js';
import type { RuleSet } from '../market/rule-set.js';
import type { Plant } from '../plant/plant.js';
import type { Scenario } from '../scenario/scenario.js';
import type { Series } from '../series/series.js';
import { playSeries, type Controller } from '../simulation/single-plant.js';
import { tradeSeries } from '../simulation/trading-rollout.js';
import type { SolarCandidate } from './battery-gain.js';
import { bestArray } from './best-array.js';
import { bestOf, cornersOf, decisionFrom, expectedUsdOf, improved } from './decision-search.js';
import { arrayTrader } from './trading/array-trader.js';

/** An array with no battery can back regulation, but not reserve. */
const SOLD = { energy: ['energy'], all: ['energy', 'regUp', 'regDown'] } as const;
const CURTAILED = [0, 0, 0, 0, 1, 1, 0, 1];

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

/** The best array alone, selling in every market that it can, on whichever of the `forecasters` earns more. */
export const bestSolarOnly = (
  rules: RuleSet,
  scenario: Scenario,
  series: Series,
  forecasters: readonly (readonly Forecast[])[],
): Generator<void, SolarCandidate> =>
  bestArray(
    scenario,
    series,
    forecasters.map(
      (forecasts) => (plant) =>
        playSeries(rules, plant, series, solarController(rules, plant, forecasts, 'all')),
    ),
  );

/** The same in the two-settlement market. It sells regulation unless it earns more without. */
export const bestSolarTrader = (
  rules: RuleSet,
  scenario: Scenario,
  series: Series,
): Generator<void, SolarCandidate> =>
  bestArray(
    scenario,
    series,
    (['energy', 'all'] as const).map(
      (markets) => (plant) => tradeSeries(rules, plant, series, arrayTrader(rules, plant, series, markets)),
    ),
  );
