import { ACTION_SIZE } from '../../core/market/action.js';
import type { RuleSet } from '../../core/market/rule-set.js';
import { range } from '../../core/math/lists.js';
import { copyRun, type Matrix } from '../../core/math/matrix.js';
import type { Plant } from '../../core/plant/plant.js';
import { stepsIn, type Series } from '../../core/series/series.js';
import { pathFrom } from '../../core/simulation/batch.js';
import { startFastBatch } from '../compiled-rules/compiled-batch.js';
import { bindActor, type ActorSession } from './actor.js';

const SEGMENT_HOURS = 120;
/** Long enough, nearly always, for the battery to forget the charge that it started with. */
const RUN_IN_HOURS = 72;
/** About three steps of a 32-bit number, which is all that the actor is told of the charge. */
const SAME_SOC = 2e-7;

/** The actor's answer for a row, if it was asked there at this very charge. */
export type ActionCache = (row: number, soc: number) => Float32Array | undefined;

/**
 * A call to onnxruntime costs far more than one row of the actor, and a rollout needs a call for every row.
 * So the series is first played as many short segments side by side, and the real rollout reuses an answer
 * whenever it reaches a row at the same charge. An answer depends on that row's past and the charge alone,
 * so this changes only the speed.
 */
export async function cacheActions(
  actor: ActorSession,
  rules: RuleSet,
  plant: Plant,
  series: Series,
  context: Matrix,
  pvForecasts: Float32Array,
): Promise<ActionCache> {
  const { rows, columns } = context;
  const [segmentRows, runInRows] = [SEGMENT_HOURS, RUN_IN_HOURS].map((hours) => stepsIn(series, hours));
  const steps = segmentRows + runInRows;
  // Each plant plays a run-in and then its segment. Only the first keeps the answers from its run-in.
  const starts = range(Math.floor((rows - runInRows) / segmentRows)).map((index) => index * segmentRows);
  if (starts.length < 2) return () => undefined;

  const paths = starts.map((start) => pathFrom(start, steps));
  const plants = starts.map((_, path) => ({ design: plant.design, path }));
  const rollout = startFastBatch(
    rules,
    { scenario: plant.scenario, steps, paths, plants },
    series,
    pvForecasts,
  );
  const act = bindActor(
    actor,
    plant.scenario,
    starts.length,
    columns,
    plants.map(({ design }) => design),
    rollout.socs,
  );
  const socs = new Float32Array(rows).fill(NaN);
  const answers = new Float32Array(rows * ACTION_SIZE);
  for (let step = 0; step < steps; step++) {
    starts.forEach((start, index) =>
      copyRun(context.values, (start + step) * columns, columns, act.context, index * columns),
    );
    const actions = await act.run();
    starts.slice(0, step < runInRows ? 1 : undefined).forEach((start, index) => {
      socs[start + step] = rollout.socs[index];
      copyRun(actions, index * ACTION_SIZE, ACTION_SIZE, answers, (start + step) * ACTION_SIZE);
    });
    rollout.advance(actions);
  }
  return (row, soc) =>
    Math.abs(socs[row] - soc) <= SAME_SOC
      ? answers.subarray(row * ACTION_SIZE, (row + 1) * ACTION_SIZE)
      : undefined;
}
