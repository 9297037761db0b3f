// The one rollout of the hour-ahead market. Scoring, sweeps, the rivals and both learners all move their plants with it.
import type { Activations } from '../market/activation.js';
import { outcomeAt, type Decision, type Interval, type Outcome } from '../market/interval.js';
import type { RuleSet } from '../market/rule-set.js';
import type { Plant } from '../plant/plant.js';
import { initialState, type PlantState } from '../plant/state.js';
import { lengthOf, type Series } from '../series/series.js';
import { playInterval } from './step.js';

/** A way through a series. Plants that share one meet the same prices, sunshine and activations. */
export interface SeriesPath {
  readonly series: Series;
  /** The row played at each step. While it lies outside the series, the path's plants wait. */
  readonly rowAt: (step: number) => number;
  /** Called once for each step. */
  readonly activationHoursAt: Activations;
}

export interface PlantOnPath {
  readonly plant: Plant;
  readonly path: SeriesPath;
  /** The default is the scenario's initial state. */
  readonly start?: PlantState;
}

/** Plants that move side by side, so that a network can decide for all of them in one run. */
export interface Rollout {
  /** A plant's state before the next step. */
  readonly stateOf: (index: number) => PlantState;
  /** Plays one interval of every plant, in order. `decide` is never shown the outcome. */
  readonly advance: (
    decide: (index: number, row: number, state: PlantState) => Decision,
    record: (index: number, row: number, interval: Interval) => void,
  ) => void;
}

export function startRollout(rules: RuleSet, entries: readonly PlantOnPath[]): Rollout {
  const paths = [...new Set(entries.map(({ path }) => path))];
  const places = new Map(paths.map((path, place) => [path, place]));
  const pathOfPlant = Int32Array.from(entries, ({ path }) => places.get(path) as number);
  const plants = entries.map(({ plant }) => plant);
  // States are kept by column. An object for each plant and step would outlive collections, and slow a sweep.
  const starts = entries.map(({ plant, start }) => start ?? initialState(plant.scenario));
  const socs = Float64Array.from(starts, ({ soc }) => soc);
  const stateOf: Rollout['stateOf'] = (index) => ({ soc: socs[index] });
  const rows = new Int32Array(paths.length);
  const outcomes = paths.map((): Outcome | undefined => undefined);
  let step = 0;

  const advance: Rollout['advance'] = (decide, record) => {
    for (let place = 0; place < paths.length; place++) {
      const { series, rowAt, activationHoursAt } = paths[place];
      const row = (rows[place] = rowAt(step));
      outcomes[place] =
        row >= 0 && row < lengthOf(series) ? outcomeAt(series, row, activationHoursAt(row)) : undefined;
    }
    for (let index = 0; index < plants.length; index++) {
      const outcome = outcomes[pathOfPlant[index]];
      if (outcome === undefined) continue;
      const row = rows[pathOfPlant[index]];
      const interval = playInterval(rules, plants[index], decide(index, row, stateOf(index)), outcome);
      socs[index] = interval.socEnd;
      record(index, row, interval);
    }
    step++;
  };
  return { stateOf, advance };
}
