// Generated intervals of the two-settlement market.
import fc from 'fast-check';
import type { Decision, Outcome } from '../core/market/interval.js';
import { MOST_BATTERY_POINTS, type BatteryPoint, type DispatchAction } from '../core/market/trading.js';
import type { Plant } from '../core/plant/plant.js';
import { arbitraryAmount } from './amount.js';
import {
  arbitraryAction,
  arbitraryPlant,
  caseOn,
  fullness,
  recordOf,
  socAt,
  sunshine,
  type CaseLimits,
} from './arbitraries.js';

export interface TradingLimits extends CaseLimits {
  readonly stepMinutes?: number;
}

/** Everything that one interval is played from. */
export interface TradingCase {
  readonly plant: Plant;
  /** What its hour was planned from, a day ahead. The plant may since have lost the charge or the sun to back it. */
  readonly plan: Decision;
  readonly soc: number;
  readonly pvForecast: number;
  readonly batteryCurve: readonly BatteryPoint[];
  readonly action: DispatchAction;
  readonly outcome: Outcome;
}

const marketSettings = recordOf({
  gateClosureHour: fc.constantFrom(10, 0, 1, 2, 3, 12, 17, 23),
  hoursToResults: fc.constantFrom(4, 1, 2, 24),
  dayAheadEnergy: fc.constantFrom(true, true, false),
}).map(({ hoursToResults, ...settings }) => ({
  ...settings,
  resultsHour: Math.min(24, settings.gateClosureHour + hoursToResults),
}));

/** A plant in the two-settlement market. Unless a scenario is given, the market's hours vary too. */
export const arbitraryTradingPlant = (limits: TradingLimits = {}): fc.Arbitrary<Plant> =>
  fc
    .tuple(arbitraryPlant(limits), limits.scenario ? fc.constant({}) : marketSettings)
    .map(([{ design, scenario, stepHours }, settings]) => ({
      design,
      scenario: { ...scenario, market: { ...scenario.market, ...settings, structure: 'two-settlement' } },
      stepHours: limits.stepMinutes === undefined ? stepHours : limits.stepMinutes / 60,
    }));

/** Its round values meet those of a curve, and the prices between which the array is curtailed. */
const realTimePrice = arbitraryAmount([50, -50, 0, 20, 5000, -0.01, -0.005], -200, 500);

/** The prices and the shares are each put in order. */
export function sortedBatteryCurve(points: readonly BatteryPoint[]): BatteryPoint[] {
  const sorted = (key: keyof BatteryPoint): number[] =>
    points.map((point) => point[key]).sort((a, b) => a - b);
  const shares = sorted('share');
  return sorted('usdPerMwh').map((usdPerMwh, index) => ({ usdPerMwh, share: shares[index] }));
}

export const arbitraryBatteryCurve: fc.Arbitrary<BatteryPoint[]> = fc
  .array(
    recordOf<BatteryPoint>({ usdPerMwh: realTimePrice, share: arbitraryAmount([0, 1, -1, 0.5], -1, 1) }),
    {
      minLength: 1,
      maxLength: MOST_BATTERY_POINTS,
    },
  )
  .map(sortedBatteryCurve);

export const arbitraryTradingCase = (limits: TradingLimits = {}): fc.Arbitrary<TradingCase> =>
  recordOf({
    played: caseOn(arbitraryTradingPlant(limits)),
    plan: recordOf({ fullness, pvForecast: sunshine, action: arbitraryAction }),
    batteryCurve: arbitraryBatteryCurve,
    energyRt: realTimePrice,
  }).map(({ played: { plant, decision, outcome }, plan, batteryCurve, energyRt }) => ({
    plant,
    plan: { soc: socAt(plant, plan.fullness), pvForecast: plan.pvForecast, action: plan.action },
    soc: decision.soc,
    pvForecast: decision.pvForecast,
    batteryCurve,
    action: { store: decision.action.imbalance, absorb: decision.action.absorb, swap: decision.action.swap },
    outcome: { ...outcome, energyRt },
  }));
