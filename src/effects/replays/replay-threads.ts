import * as Effect from 'effect/Effect';
import type * as Scope from 'effect/Scope';
import { range } from '../../core/math/lists.js';
import type { SunstackError } from '../../core/validation/errors.js';
import { badInput, runFailure } from '../failures.js';
import type { StoredModel } from '../onnx/model-file.js';
import { builtFile } from '../package.js';
import { stopWorkers, supervise, type SupervisedWorker } from '../threads/supervised-worker.js';
import type { TaskDoer } from '../threads/task-queue.js';
import type { SentRules } from '../threads/thread-rules.js';
import type { ReplayTask } from './tasks.js';

export interface ReplayThreadSetup {
  readonly rules: SentRules;
  /** Absent for a constant policy. */
  readonly model?: StoredModel;
}

/** A failure comes as an answer, so that it reads the same whichever thread met it. */
export type ReplayAnswer =
  { readonly output: unknown } | { readonly failure: string; readonly isBadInput: boolean };

const TASK_TIMEOUT_MS = 3_600_000;

const outputIn = (answer: ReplayAnswer): Effect.Effect<unknown, SunstackError> =>
  'output' in answer
    ? Effect.succeed(answer.output)
    : (answer.isBadInput ? badInput : runFailure)(answer.failure);

/** A thread is only for speed. Once it fails, as when a user's rules cannot load there, its tasks are done `here`. */
function doerFor(
  { ask }: SupervisedWorker<ReplayTask, ReplayAnswer>,
  here: TaskDoer<ReplayTask>,
): TaskDoer<ReplayTask> {
  let hasFailed = false;
  return (task) =>
    hasFailed
      ? here(task)
      : Effect.matchEffect(ask(task), {
          onSuccess: outputIn,
          onFailure: () => ((hasFailed = true), here(task)),
        });
}

/** Worker threads that last as long as the scope. Each starts on its first task. */
export const openReplayThreads = (
  setup: ReplayThreadSetup,
  count: number,
  here: TaskDoer<ReplayTask>,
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
    return workers.map((worker) => doerFor(worker, here));
  });
