// The rollout as `sunstack/core` offers it, where the state is the charge alone.
import { persistenceForecast } from '../forecasting/persistence.js';
import type { Action } from '../market/action.js';
import { meanActivationHours } from '../market/activation.js';
import type { ActivationHours, Decision, Interval } from '../market/interval.js';
import type { RuleSet } from '../market/rule-set.js';
import type { Plant } from '../plant/plant.js';
import type { Series } from '../series/series.js';
import { playSeries } from './single-plant.js';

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

export const constantPolicy =
  (series: Series, action: Action): Decide =>
  (row, soc) => ({ soc, pvForecast: persistenceForecast(series, row), action });
