import * as Effect from 'effect/Effect';
import type * as Scope from 'effect/Scope';
import { range } from '../core/learning/ops.js';
import type { Tile } from '../core/lockstep.js';
import type { Money } from '../core/money.js';
import { persistenceForecast } from '../core/rollout.js';
import { lengthOf, type Series } from '../core/series.js';
import { startCrew } from '../effects/batch/crew.js';
import type { Course } from '../effects/batch/course.js';
import { playTile } from '../effects/batch/tile.js';
import type { BackEnd, Device } from '../effects/device.js';
import { attemptAsync, attemptToTheEnd, InputError, type SunstackError } from '../effects/errors.js';
import { openPolicy, pvForecastsIn } from '../effects/onnx/policy-runner.js';
import type { OnnxRuntime } from '../effects/onnx/runtime.js';
import type { Market } from './options.js';
import type { PolicyChoice } from './policies.js';

/** A tile's buffers stay in the processor's cache up to about here. A GPU wants far more. */
const MOST_LANES = { cpu: 512, cuda: 16_384 } as const;
/** Below this many plant-intervals, starting threads costs more than it saves. */
const LEAST_WORK_FOR_THREADS = 600_000;

export interface Batcher {
  readonly backEnd?: BackEnd;
  readonly threads: number;
  /** Runs the forecaster over a series, which is at the prices that the scenario pays. */
  readonly courseOf: (series: Series) => Effect.Effect<Course, SunstackError>;
  /** What each lane earns. `afterWork` is told the plant-intervals of each tile as it ends. */
  readonly play: (
    course: Course,
    all: Omit<Tile, 'scenario'>,
    afterWork?: (work: number) => Effect.Effect<void>,
  ) => Effect.Effect<Money[], SunstackError>;
}

/** Equal tiles, as many as keep every thread busy. Each holds only the paths that its lanes take. */
function tilesOf({ lanes, paths, ...rest }: Tile, mostLanes: number, threads: number): Tile[] {
  const size = Math.ceil(lanes.length / (threads * Math.ceil(lanes.length / (threads * mostLanes))));
  return range(Math.ceil(lanes.length / size)).map((index) => {
    const own = lanes.slice(index * size, (index + 1) * size);
    const taken = [...new Set(own.map(({ path }) => path))];
    return {
      ...rest,
      paths: taken.map((path) => paths[path]),
      lanes: own.map(({ design, path }) => ({ design, path: taken.indexOf(path) })),
    };
  });
}

/** Readies a policy to play many plants at once. `work` is the plant-intervals expected in all. */
export const openBatcher = (
  choice: PolicyChoice,
  { scenario, rules, rulesModule, customRulesId }: Market,
  {
    device,
    mostThreads,
    work,
  }: { readonly device: Device; readonly mostThreads: number; readonly work: number },
): Effect.Effect<Batcher, SunstackError, OnnxRuntime | Scope.Scope> =>
  Effect.gen(function* () {
    if (choice.kind !== 'model' && choice.kind !== 'constant') {
      return yield* Effect.fail(
        new InputError(`a sweep needs a trained or a constant policy, not ${choice.kind}`),
      );
    }
    const runner = choice.kind === 'model' ? yield* openPolicy(choice.model, device) : undefined;
    const usedDevice = runner?.backEnd.device ?? 'cpu';
    // Rules given as a value cannot be sent to a thread, and a GPU is best fed by one.
    const canShare = usedDevice === 'cpu' && (customRulesId === undefined || rulesModule !== undefined);
    const threads = canShare && work >= LEAST_WORK_FOR_THREADS ? mostThreads : 1;
    const brief = {
      rules: rulesModule ?? scenario.rules,
      actor: choice.kind === 'model' ? choice.model.actor : undefined,
    };
    const crew = threads > 1 ? yield* startCrew(brief, threads) : undefined;

    const courseOf: Batcher['courseOf'] = (series) =>
      attemptToTheEnd(async (signal) => {
        if (choice.kind === 'constant')
          return {
            series,
            guide: choice.action,
            pvForecasts: series.pv.map((_, row) => persistenceForecast(series, row)),
          };
        const { context, forecast } = await (runner as NonNullable<typeof runner>).forecast(
          series,
          0,
          lengthOf(series),
          signal,
        );
        const guide = { ...context, trainedExportMw: choice.model.card.scenario.connection.exportLimitMw };
        return { series, guide, forecast, pvForecasts: pvForecastsIn({ context, forecast }) };
      });

    const play: Batcher['play'] = (course, all, afterWork) =>
      Effect.forEach(
        tilesOf({ ...all, scenario }, MOST_LANES[usedDevice], threads),
        (tile) =>
          Effect.tap(
            crew
              ? attemptAsync(() => crew({ course, tile }))
              : attemptToTheEnd((signal) => playTile(rules, course, tile, runner?.actor, signal)),
            () => afterWork?.(tile.steps * tile.lanes.length) ?? Effect.void,
          ),
        { concurrency: threads },
      ).pipe(Effect.map((byTile) => byTile.flat()));
    return { backEnd: runner?.backEnd, threads, courseOf, play };
  });
