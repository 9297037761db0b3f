import * as Effect from 'effect/Effect';
import * as Either from 'effect/Either';
import type { SupervisedWorker } from './supervised-worker.js';

export interface WorkerQueue<Request, Reply> {
  /** A request whose signal fires while it waits is dropped. One under way is finished. */
  readonly ask: (request: Request, signal?: AbortSignal) => Promise<Reply>;
  readonly stop: () => Promise<void>;
}

/** Gives each request to the next worker that is free. */
export function queueOver<Request, Reply>(
  workers: readonly SupervisedWorker<Request, Reply>[],
): WorkerQueue<Request, Reply> {
  const free = [...workers];
  const turns = Effect.unsafeMakeSemaphore(workers.length);
  const askFreeWorker = async (request: Request): Promise<Reply> => {
    const worker = free.shift() as SupervisedWorker<Request, Reply>;
    try {
      return await worker.ask(request);
    } finally {
      free.push(worker);
    }
  };
  return {
    ask: async (request, signal) => {
      const asking = Effect.uninterruptible(
        Effect.tryPromise({ try: () => askFreeWorker(request), catch: (cause) => cause }),
      );
      return Either.getOrThrowWith(
        await Effect.runPromise(Effect.either(turns.withPermits(1)(asking)), { signal }),
        (cause) => cause,
      );
    },
    stop: async () => void (await Promise.all(workers.map(({ stop }) => stop()))),
  };
}
