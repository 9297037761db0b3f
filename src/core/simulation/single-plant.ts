import { activationsOf, type Activations } from '../market/activation.js';
import type { Decision, Interval } from '../market/interval.js';
import type { RuleSet } from '../market/rule-set.js';
import type { Plant } from '../plant/plant.js';
import type { PlantState } from '../plant/state.js';
import { lengthOf, type Series } from '../series/series.js';
import { startRollout, type SeriesPath } from './rollout.js';

/** Decides each row of one series for one plant, from the plant's state and earlier rows alone. */
export type Controller = (row: number, state: PlantState) => Decision;

/** A controller that may have to wait for a network. */
export type WaitingController = (row: number, state: PlantState) => Decision | Promise<Decision>;

/** A rollout of one plant from the first row of a series, for callers that may have to wait for each decision. */
export interface SingleRollout {
  readonly state: () => PlantState;
  readonly play: (decision: Decision) => Interval;
}

export function startSingleRollout(
  rules: RuleSet,
  plant: Plant,
  series: Series,
  activationHoursAt: Activations = activationsOf(plant.scenario, plant.stepHours),
  start?: PlantState,
): SingleRollout {
  const path: SeriesPath = { series, rowAt: (step) => step, activationHoursAt };
  const { states, advance } = startRollout(rules, [{ plant, path, start }]);
  let next: Decision;
  let played: Interval;
  const decide = (): Decision => next;
  const record = (_index: number, _row: number, interval: Interval): void => void (played = interval);
  return {
    state: () => states[0],
    play: (decision) => {
      next = decision;
      advance(decide, record);
      return played;
    },
  };
}

/** Plays a whole series, one interval after another. */
export function* playSeries(
  rules: RuleSet,
  plant: Plant,
  series: Series,
  controller: Controller,
  activationHoursAt?: Activations,
  start?: PlantState,
): Generator<Interval> {
  const { state, play } = startSingleRollout(rules, plant, series, activationHoursAt, start);
  for (let row = 0; row < lengthOf(series); row++) yield play(controller(row, state()));
}
