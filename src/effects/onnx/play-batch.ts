import { ACTION_PARTS } from '../../core/market/action.js';
import type { Money } from '../../core/market/money.js';
import type { RuleSet } from '../../core/market/rule-set.js';
import { copyRun } from '../../core/math/matrix.js';
import { rowOn, type Batch } from '../../core/simulation/batch.js';
import type { PreparedSeries } from '../../core/simulation/prepared-series.js';
import { RunError } from '../../core/validation/errors.js';
import { startFastBatch } from '../compiled-rules/compiled-batch.js';
import { bindActor } from './actor.js';
import type { OnnxSession } from './session.js';

/** A signal can fire only in a pause. One comes after this many steps, or sooner, after this many plant-intervals. */
const MOST_STEPS_BETWEEN_PAUSES = 512;
const MOST_WORK_BETWEEN_PAUSES = 250_000;

function actionsFor(
  { policyInput }: PreparedSeries,
  { scenario, plants, paths }: Batch,
  socs: Float32Array,
  actor: OnnxSession | undefined,
): (step: number) => Promise<Float32Array | Float64Array> {
  if (!('values' in policyInput)) {
    const actions = Promise.resolve(
      Float64Array.from(plants.flatMap(() => ACTION_PARTS.map((part) => policyInput[part]))),
    );
    return () => actions;
  }
  const { columns, values, trainedExportMw } = policyInput;
  // Plants on the same row share its context, and the network's widest layer is then run once for all.
  const followed = paths.some(({ blocks }) => blocks !== undefined)
    ? plants.map(({ path }) => paths[path])
    : [paths[0]];
  const { context, run } = bindActor(
    { session: actor as OnnxSession, trainedExportMw },
    scenario,
    followed.length,
    columns,
    plants.map(({ design }) => design),
    socs,
  );
  return (step) => {
    for (let index = 0; index < followed.length; index++)
      copyRun(values, rowOn(followed[index], step) * columns, columns, context, index * columns);
    return run();
  };
}

/**
 * Plays all the plants of a batch side by side, with one run of the actor for each interval. It keeps the number of
 * steps played in `stepsPlayed`, where another thread can read it.
 */
export async function playBatch(
  rules: RuleSet,
  prepared: PreparedSeries,
  batch: Batch,
  actor: OnnxSession | undefined,
  signal?: AbortSignal,
  stepsPlayed?: Int32Array,
): Promise<Money[]> {
  const { socs, advance, totals } = startFastBatch(rules, batch, prepared.series, prepared.pvForecasts);
  const actionsAt = actionsFor(prepared, batch, socs, actor);
  const stepsBetweenPauses = Math.min(
    MOST_STEPS_BETWEEN_PAUSES,
    Math.ceil(MOST_WORK_BETWEEN_PAUSES / batch.plants.length),
  );
  for (let step = 0; step < batch.steps; step++) {
    advance(await actionsAt(step));
    if (stepsPlayed) Atomics.store(stepsPlayed, 0, step + 1);
    if (signal === undefined || step % stepsBetweenPauses !== 0) continue;
    await new Promise(setImmediate);
    signal.throwIfAborted();
  }
  const earned = totals();
  if (earned.some(({ operating }) => !Number.isFinite(operating)))
    throw new RunError("a plant's result is not a number");
  return earned;
}
