import * as Effect from 'effect/Effect';
import * as ExecutionStrategy from 'effect/ExecutionStrategy';
import * as Scope from 'effect/Scope';
import type { LearnedPolicy, LearnerState, Training } from '../../../core/learning/learner.js';
import type { LearnerName } from '../../../core/learning/learners.js';
import type { TrainingProblem } from '../../../core/learning/problem.js';
import { sumOver } from '../../../core/math/lists.js';
import type { BackEnd } from '../../../core/results/back-end.js';
import type { SunstackError } from '../../../core/validation/errors.js';
import { attempt, attemptAsync } from '../../../effects/attempt.js';
import type { Device } from '../../../effects/device.js';
import type { Files } from '../../../effects/files/files.js';
import { meterOf, type Progress, type ProgressMeter } from '../../../effects/progress.js';
import type { TensorFlow } from '../../../effects/tensorflow/service.js';
import { actorStarter } from '../../../effects/threads/actor-threads.js';
import type { LoadedMarket } from '../../../effects/user-rules/market.js';
import { loaderFor } from '../options/training-options.js';
import type { RunInputs } from './checkpoint.js';
import { openCompute } from './open-compute.js';
import { checkpointing, savedState, type Resumption } from './resume.js';

/** Runs a learner from the start, or from the folder's checkpoint, and saves its state as it goes. */
export const runLearner = (
  name: LearnerName,
  problem: TrainingProblem,
  {
    market,
    folder,
    inputs,
    device,
    threads,
  }: {
    readonly market: LoadedMarket;
    readonly folder: Resumption;
    readonly inputs: RunInputs;
    readonly device: Device;
    readonly threads: number;
  },
): Effect.Effect<
  LearnedPolicy & { readonly backEnd: BackEnd },
  SunstackError,
  Files | Progress | TensorFlow | Scope.Scope
> =>
  Effect.gen(function* () {
    const learner = yield* Effect.flatMap(loaderFor(name, problem.scenario), Effect.promise);
    const start = (yield* savedState<LearnerState>(folder, inputs)) ?? learner.firstState(problem);
    const costs = learner.costs(problem, start);
    const [totalMs, doneMs] = [sumOver(costs, ({ total }) => total), sumOver(costs, ({ done }) => done)];

    // The threads and their tables go as soon as training ends. The checkpoint stays until the run is committed.
    const training = yield* Scope.fork(yield* Effect.scope, ExecutionStrategy.sequential);
    const { compute, backEnd } = yield* Scope.extend(
      openCompute(market, device, threads, totalMs - doneMs),
      training,
    );
    const startActors = yield* Scope.extend(
      actorStarter(market, problem.settings.ddpg.actorTimeoutSeconds, threads),
      training,
    );
    const keep = yield* checkpointing(folder.out, inputs, start);
    const meter = yield* meterOf(totalMs);
    meter.skip(doneMs);

    const learned = yield* Scope.use(
      trainToTheEnd(learner.learn(problem, start, { compute, startActors }), keep, meter),
      training,
    );
    return { ...learned, backEnd };
  });

const trainToTheEnd = (
  training: Training<LearnerState, LearnedPolicy>,
  keep: (state: LearnerState) => Effect.Effect<void, SunstackError>,
  meter: ProgressMeter,
): Effect.Effect<LearnedPolicy, SunstackError> =>
  Effect.gen(function* () {
    let awaited: unknown;
    for (;;) {
      // A step may overwrite part of the last state, so no stop may come between it and the keeping of its own.
      const { done, value } = yield* attempt(() => training.next(awaited)).pipe(
        Effect.tap(({ value }) => ('state' in value && value.state ? keep(value.state) : Effect.void)),
        Effect.uninterruptible,
      );
      if (done === true) return value;
      awaited = yield* 'waitFor' in value
        ? attemptAsync(() => value.waitFor)
        : meter.advance(value.stage, value.cost);
    }
  });
