import * as Deferred from 'effect/Deferred';
import * as Effect from 'effect/Effect';
import type * as Scope from 'effect/Scope';
import type { SunstackError } from '../../core/validation/errors.js';

export type TaskDoer<Task> = (task: Task) => Effect.Effect<unknown, SunstackError>;

/** Waits for work that has been queued, and gives its result or its failure. */
export type Pending<Value> = Effect.Effect<Value, SunstackError>;

/** The highest priority goes first, and equals go in the order queued. */
export type QueueTask<Task> = (task: Task, priority: number) => Effect.Effect<Pending<unknown>>;

interface QueuedTask<Task> {
  readonly task: Task;
  readonly priority: number;
  readonly outcome: Deferred.Deferred<unknown, SunstackError>;
}

/**
 * The `workers` take tasks as soon as they are free. Whoever waits for a task does not idle, but takes tasks `here`
 * until its own is done. So this thread counts as one of those at work, and with no workers it does them all.
 */
export const openTaskQueue = <Task>(
  here: TaskDoer<Task>,
  workers: readonly TaskDoer<Task>[],
): Effect.Effect<QueueTask<Task>, never, Scope.Scope> =>
  Effect.gen(function* () {
    const scope = yield* Effect.scope;
    const waiting: QueuedTask<Task>[] = [];
    const idle = [...workers];

    const settle = (doer: TaskDoer<Task>, { task, outcome }: QueuedTask<Task>): Effect.Effect<unknown> =>
      Effect.intoDeferred(doer(task), outcome);

    const keepBusy = (worker: TaskDoer<Task>, first: QueuedTask<Task>): Effect.Effect<void> =>
      Effect.gen(function* () {
        for (let next: typeof first | undefined = first; next; next = waiting.shift())
          yield* settle(worker, next);
        idle.unshift(worker);
      });

    const workUntilDone = ({ outcome }: QueuedTask<Task>): Pending<unknown> =>
      Effect.gen(function* () {
        while (!(yield* Deferred.isDone(outcome))) {
          const next = waiting.shift();
          if (next === undefined) break;
          yield* settle(here, next);
        }
        return yield* Deferred.await(outcome);
      });

    return (task, priority) =>
      Effect.gen(function* () {
        const queued = { task, priority, outcome: yield* Deferred.make<unknown, SunstackError>() };
        const worker = idle.shift();
        if (worker !== undefined) yield* Effect.forkIn(keepBusy(worker, queued), scope);
        else waiting.splice(1 + waiting.findLastIndex((each) => each.priority >= priority), 0, queued);
        return workUntilDone(queued);
      });
  });
