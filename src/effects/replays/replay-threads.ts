import * as Effect from 'effect/Effect';
import type * as Scope from 'effect/Scope';
import { range } from '../../core/math/lists.js';
import type { SunstackError } from '../../core/validation/errors.js';
import { badInput, runFailure } from '../failures.js';
import type { Model } from '../onnx/model-file.js';
import { builtFile } from '../package.js';
import { stopWorkers, supervise } from '../threads/supervised-worker.js';
import type { TaskDoer } from '../threads/task-queue.js';
import type { SentRules } from '../threads/thread-rules.js';
import type { ReplayTask } from './tasks.js';

export interface ReplayThreadSetup {
  readonly rules: SentRules;
  /** Absent for a constant policy. */
  readonly model?: Model;
}

/** A failure comes as an answer, so that it reads the same whichever thread met it. */
export type ReplayAnswer =
  { readonly output: unknown } | { readonly failure: string; readonly isBadInput: boolean };

const TASK_TIMEOUT_MS = 3_600_000;

const outputIn = (answer: ReplayAnswer): Effect.Effect<unknown, SunstackError> =>
  'output' in answer
    ? Effect.succeed(answer.output)
    : (answer.isBadInput ? badInput : runFailure)(answer.failure);

/** Worker threads that last as long as the scope. Each starts on its first task. */
export const openReplayThreads = (
  setup: ReplayThreadSetup,
  count: number,
): Effect.Effect<TaskDoer<ReplayTask>[], never, Scope.Scope> =>
  Effect.gen(function* () {
    const workers = range(count).map(() =>
      supervise<ReplayTask, ReplayAnswer>({
        name: 'a replay thread',
        file: builtFile('effects/replays/replay-worker.js'),
        setup,
        timeoutMs: TASK_TIMEOUT_MS,
        tries: 1,
      }),
    );
    yield* Effect.addFinalizer(() => stopWorkers(workers));
    return workers.map(
      ({ ask }) =>
        (task) =>
          Effect.flatMap(ask(task), outputIn),
    );
  });
