import { ACTION_PARTS } from '../../core/action.js';
import { RunError } from '../../core/errors.js';
import type { RuleSet } from '../../core/interval.js';
import { rowOn, startLockstep, type Tile } from '../../core/lockstep.js';
import type { Money } from '../../core/money.js';
import { bindActor } from '../onnx/actor.js';
import type { Session } from '../onnx/session.js';
import type { Course } from './course.js';

const STEPS_BETWEEN_PAUSES = 512;

function actionsFor(
  { guide }: Course,
  { scenario, lanes, paths }: Tile,
  socs: Float32Array,
  actor: Session | undefined,
): (step: number) => Promise<Float32Array | Float64Array> {
  if (!('values' in guide)) {
    const actions = Promise.resolve(
      Float64Array.from(lanes.flatMap(() => ACTION_PARTS.map((part) => guide[part]))),
    );
    return () => actions;
  }
  const { columns, values, trainedExportMw } = guide;
  // Plants on the same row share its context, and the network's widest layer is then run once for all.
  const followed = paths.some(({ blocks }) => blocks !== undefined)
    ? lanes.map(({ path }) => paths[path])
    : [paths[0]];
  const { context, run } = bindActor(
    { session: actor as Session, trainedExportMw },
    scenario,
    followed.length,
    columns,
    lanes.map(({ design }) => design),
    socs,
  );
  return (step) => {
    followed.forEach((path, index) => {
      const start = rowOn(path, step) * columns;
      context.set(values.subarray(start, start + columns), index * columns);
    });
    return run();
  };
}

/** Plays all the plants of a tile in lockstep, with one run of the actor for each interval. */
export async function playTile(
  rules: RuleSet,
  course: Course,
  tile: Tile,
  actor: Session | undefined,
  signal?: AbortSignal,
): Promise<Money[]> {
  const { socs, advance, totals } = startLockstep(rules, tile, course.series, course.pvForecasts);
  const actionsAt = actionsFor(course, tile, socs, actor);
  for (let step = 0; step < tile.steps; step++) {
    advance(step, await actionsAt(step));
    if (signal === undefined || step % STEPS_BETWEEN_PAUSES !== 0) continue;
    await new Promise(setImmediate);
    signal.throwIfAborted();
  }
  const earned = totals();
  if (earned.some(({ operating }) => !Number.isFinite(operating)))
    throw new RunError("a plant's result is not a number");
  return earned;
}
