// The rollout as `sunstack/core` offers it, where the state is the charge alone.
import { persistenceForecast } from '../forecasting/persistence.js';
import type { Action } from '../market/action.js';
import { meanActivationHours } from '../market/activation.js';
import type { ActivationHours, Decision, Interval } from '../market/interval.js';
import type { RuleSet } from '../market/rule-set.js';
import type { TradedInterval } from '../market/trading.js';
import type { Plant } from '../plant/plant.js';
import { isTwoSettlement } from '../scenario/scenario.js';
import type { Series } from '../series/series.js';
import { InputError } from '../validation/errors.js';
import { playSeries } from './single-plant.js';
import { tradeSeries, type Trader } from './trading-rollout.js';

/** Decides an interval from its row and the state of charge. */
export type Decide = (row: number, soc: number) => Decision;

export interface RolloutOptions {
  readonly initialSoc?: number;
  readonly activationHoursAt?: (row: number) => ActivationHours;
}

/** Plays a series through the rules, one interval after another. */
export function* rollOut(
  rules: RuleSet,
  plant: Plant,
  series: Series,
  decide: Decide,
  { initialSoc = plant.scenario.battery.initialSoc, activationHoursAt }: RolloutOptions = {},
): Generator<Interval> {
  if (isTwoSettlement(plant.scenario))
    throw new InputError(
      'rollOut plays the hour-ahead market: use rollOutTrades for a two-settlement scenario',
    );
  const meanHours = meanActivationHours(plant.scenario, plant.stepHours);
  yield* playSeries(
    rules,
    plant,
    series,
    (row, { soc }) => decide(row, soc),
    (row) => activationHoursAt?.(row) ?? meanHours,
    { soc: initialSoc },
  );
}

/** Plays a series through the two-settlement market: each day's commitments at its gate closure, and an offer for each row. */
export function rollOutTrades(
  rules: RuleSet,
  plant: Plant,
  series: Series,
  trader: Trader,
  { activationHoursAt }: Pick<RolloutOptions, 'activationHoursAt'> = {},
): Generator<TradedInterval> {
  if (!isTwoSettlement(plant.scenario))
    throw new InputError(
      'rollOutTrades plays the two-settlement market: use rollOut for an hour-ahead scenario',
    );
  if (series.energyRt === undefined)
    throw new InputError(
      'the series has no energyRt, and the two-settlement market needs its real-time prices',
    );
  return tradeSeries(rules, plant, series, trader, activationHoursAt);
}

export const constantPolicy =
  (series: Series, action: Action): Decide =>
  (row, soc) => ({ soc, pvForecast: persistenceForecast(series, row), action });
