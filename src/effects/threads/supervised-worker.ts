import type { Worker } from 'node:worker_threads';
import * as Effect from 'effect/Effect';
import * as Schedule from 'effect/Schedule';
import { messageOf, RunError } from '../../core/validation/errors.js';
import { runFailure } from '../failures.js';
import { beforeEachRetry } from '../retries.js';
import { startThread, type Thread } from './thread.js';

export interface SupervisedWorker<Request, Answer> {
  /** Starts the thread now. Otherwise the first request does. */
  readonly start: () => void;
  /** One request at a time. The request is sent before the Effect first yields. */
  readonly ask: (request: Request) => Effect.Effect<Answer, RunError>;
  readonly stop: Effect.Effect<void>;
}

export interface WorkerSettings {
  readonly name: string;
  readonly file: URL;
  readonly setup: unknown;
  /** Silence for this long counts as death. */
  readonly timeoutMs: number;
  /** Tries of one request, each after the first on a new thread. */
  readonly tries: number;
  readonly onRestart?: (reason: string) => void;
}

/** A thread died or fell silent. A new one may do better. */
class ThreadFault {
  readonly _tag = 'ThreadFault';
  constructor(readonly cause: unknown) {}
}

// `Effect.timeout` would send from a new fiber, a moment later. By then a learner has begun its updates, and its
// actors would wait for those to end.
const exchange = <Answer>(worker: Worker, request: unknown, timeoutMs: number): Promise<Answer> =>
  new Promise((resolve, reject) => {
    const settle =
      <T>(outcome: (value: T) => void) =>
      (value: T): void => {
        clearTimeout(timer);
        worker.off('message', onMessage).off('error', onError).off('exit', onExit);
        outcome(value);
      };
    const [onMessage, onError] = [settle<Answer>(resolve), settle<Error>(reject)];
    const onExit = (code: number): void => onError(new Error(`it exited with status ${code}`));
    const timer = setTimeout(
      () => onError(new Error(`it gave no answer in ${timeoutMs / 1000} s`)),
      timeoutMs,
    );
    worker.on('message', onMessage).on('error', onError).on('exit', onExit).postMessage(request);
  });

/** A worker thread whose every request ends: in an answer, or in an error once restarting has not helped. */
export function supervise<Request, Answer>(settings: WorkerSettings): SupervisedWorker<Request, Answer> {
  const { name, file, setup, timeoutMs, tries, onRestart } = settings;
  let thread: Thread | undefined;
  let isStopped = false;

  const runningWorker = (): Worker => {
    if (thread !== undefined) return thread.worker;
    const started = (thread = startThread(file, setup));
    // Dying between requests is noticed here, and mended by the next one.
    const forget = (): void => void (thread === started && (thread = undefined));
    return started.worker.on('error', forget).on('exit', forget);
  };

  const discard = Effect.promise(async () => {
    const old = thread;
    thread = undefined;
    await old?.end();
  });

  const askOnce = (request: Request): Effect.Effect<Answer, ThreadFault | RunError> =>
    isStopped
      ? runFailure(`${name} was stopped`)
      : Effect.tryPromise({
          try: () => exchange<Answer>(runningWorker(), request, timeoutMs),
          catch: (cause) => new ThreadFault(cause),
        }).pipe(Effect.tapError(() => discard));

  const restarts = Schedule.recurWhile((fault: ThreadFault | RunError) => fault instanceof ThreadFault).pipe(
    Schedule.zipLeft(Schedule.recurs(tries - 1)),
    beforeEachRetry(({ cause }) => isStopped || onRestart?.(messageOf(cause))),
  );
  const failed = `${name} failed${tries > 1 ? ` ${tries} times` : ''}`;

  return {
    start: runningWorker,
    ask: (request) =>
      Effect.suspend(() => askOnce(request)).pipe(
        Effect.retry(restarts),
        Effect.catchTag('ThreadFault', ({ cause }) =>
          Effect.fail(new RunError(`${failed}: ${messageOf(cause)}`, { cause })),
        ),
      ),
    stop: Effect.suspend(() => {
      isStopped = true;
      return discard;
    }),
  };
}

/** Stops workers side by side, since each may have a native call to finish. */
export const stopWorkers = (
  workers: readonly Pick<SupervisedWorker<never, unknown>, 'stop'>[],
): Effect.Effect<void> =>
  Effect.forEach(workers, ({ stop }) => stop, { concurrency: 'unbounded', discard: true });
