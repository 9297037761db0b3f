import * as Effect from 'effect/Effect';
import type * as Scope from 'effect/Scope';
import { range } from '../../core/math/lists.js';
import type { RunError } from '../../core/validation/errors.js';
import { stopWorkers, supervise, type SupervisedWorker, type WorkerSettings } from './supervised-worker.js';

export interface WorkerPool<Request, Answer> {
  /** Starts every thread now. Otherwise each starts on its first request. */
  readonly start: () => void;
  /** An interruption drops a request that is waiting, and waits for one that is under way. */
  readonly ask: (request: Request) => Effect.Effect<Answer, RunError>;
}

/** A pool for callers that take promises. The signal interrupts the request. */
export interface WorkerQueue<Request, Answer> {
  readonly ask: (request: Request, signal?: AbortSignal) => Promise<Answer>;
}

/** Threads that last as long as the scope. Each request goes to the next that is free. */
export const openPool = <Request, Answer>(
  threads: number,
  settings: WorkerSettings,
): Effect.Effect<WorkerPool<Request, Answer>, never, Scope.Scope> =>
  Effect.gen(function* () {
    const workers = range(threads).map(() => supervise<Request, Answer>(settings));
    yield* Effect.addFinalizer(() => stopWorkers(workers));
    const free = [...workers];
    const turns = yield* Effect.makeSemaphore(threads);
    const askFreeWorker = (request: Request): Effect.Effect<Answer, RunError> =>
      Effect.acquireUseRelease(
        Effect.sync(() => free.shift() as SupervisedWorker<Request, Answer>),
        (worker) => worker.ask(request),
        (worker) => Effect.sync(() => free.push(worker)),
      );
    return {
      start: () => workers.forEach(({ start }) => start()),
      ask: (request) => turns.withPermits(1)(Effect.uninterruptible(askFreeWorker(request))),
    };
  });
