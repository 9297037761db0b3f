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

const inOrder = (series: Series, activationHoursAt: Activations): SeriesPath => ({
  series,
  rowAt: (step) => step,
  activationHoursAt,
});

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
  const { stateOf, advance } = startRollout(rules, [
    { plant, path: inOrder(series, activationHoursAt), start },
  ]);
  let next: Decision;
  let played: Interval;
  const decide = (): Decision => next;
  const record = (_index: number, _row: number, interval: Interval): void => void (played = interval);
  return {
    state: () => stateOf(0),
    play: (decision) => {
      next = decision;
      advance(decide, record);
      return played;
    },
  };
}

/** Plays a whole series, one interval after another. Each row's activations are drawn before it is decided. */
export function* playSeries(
  rules: RuleSet,
  plant: Plant,
  series: Series,
  controller: Controller,
  activationHoursAt: Activations = activationsOf(plant.scenario, plant.stepHours),
  start?: PlantState,
): Generator<Interval> {
  const { advance } = startRollout(rules, [{ plant, path: inOrder(series, activationHoursAt), start }]);
  const played: Interval[] = [];
  for (let step = 0; step < lengthOf(series); step++) {
    advance(
      (_, row, state) => controller(row, state),
      (_index, _row, interval) => played.push(interval),
    );
    yield played.pop() as Interval;
  }
}
