import { ACTION_SIZE } from '../../core/action.js';
import type { Plant, RuleSet } from '../../core/interval.js';
import { range, type Matrix } from '../../core/learning/ops.js';
import { startLockstep } from '../../core/lockstep.js';
import { stepsIn, type Series } from '../../core/series.js';
import { bindActor, type Actor } from './actor.js';

const SEGMENT_HOURS = 120;
/** Long enough, nearly always, for the battery to forget the charge that it started with. */
const RUN_IN_HOURS = 72;
/** About three steps of a 32-bit number, which is all that the actor is told of the charge. */
const SAME_SOC = 2e-7;

/** The actor's answer for a row, if it was asked there at this very charge. */
export type Recall = (row: number, soc: number) => Float32Array | undefined;

/**
 * A call to onnxruntime costs far more than one row of the actor, and a rollout needs a call for every row.
 * So the series is first played as many short segments side by side, and the real rollout reuses an answer
 * whenever it reaches a row at the same charge. An answer depends on that row's past and the charge alone,
 * so this changes only the speed.
 */
export async function rehearse(
  actor: Actor,
  rules: RuleSet,
  plant: Plant,
  series: Series,
  context: Matrix,
  pvForecasts: Float32Array,
): Promise<Recall> {
  const { rows, columns } = context;
  const [segmentRows, runInRows] = [SEGMENT_HOURS, RUN_IN_HOURS].map((hours) => stepsIn(series, hours));
  const steps = segmentRows + runInRows;
  // Lane n plays the rows before its segment and then the segment; the first lane keeps all that it plays.
  const starts = range(Math.floor((rows - runInRows) / segmentRows)).map((lane) => lane * segmentRows);
  if (starts.length < 2) return () => undefined;

  const paths = starts.map((start) => ({ blocks: { rows: steps, starts: Int32Array.of(start) } }));
  const lanes = starts.map((_, path) => ({ design: plant.design, path }));
  const lockstep = startLockstep(
    rules,
    { scenario: plant.scenario, steps, paths, lanes },
    series,
    pvForecasts,
  );
  const act = bindActor(
    actor,
    plant.scenario,
    starts.length,
    columns,
    lanes.map(({ design }) => design),
    lockstep.socs,
  );
  const socs = new Float32Array(rows).fill(NaN);
  const answers = new Float32Array(rows * ACTION_SIZE);
  for (let step = 0; step < steps; step++) {
    starts.forEach((start, lane) =>
      act.context.set(
        context.values.subarray((start + step) * columns, (start + step + 1) * columns),
        lane * columns,
      ),
    );
    const actions = await act.run();
    starts.slice(0, step < runInRows ? 1 : undefined).forEach((start, lane) => {
      socs[start + step] = lockstep.socs[lane];
      answers.set(
        actions.subarray(lane * ACTION_SIZE, (lane + 1) * ACTION_SIZE),
        (start + step) * ACTION_SIZE,
      );
    });
    lockstep.advance(step, actions);
  }
  return (row, soc) =>
    Math.abs(socs[row] - soc) <= SAME_SOC
      ? answers.subarray(row * ACTION_SIZE, (row + 1) * ACTION_SIZE)
      : undefined;
}
