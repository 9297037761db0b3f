import type { Worker } from 'node:worker_threads';
import { messageOf, RunError } from '../../core/validation/errors.js';
import { startThread, type Thread } from './thread.js';

export interface SupervisedWorker<Request, Reply> {
  /** One request at a time. */
  readonly ask: (request: Request) => Promise<Reply>;
  readonly stop: () => Promise<void>;
}

export interface Supervision {
  readonly name: string;
  readonly file: URL;
  readonly setup: unknown;
  /** Silence for this long counts as death. */
  readonly timeoutMs: number;
  /** Tries of one request, each after the first on a new thread. */
  readonly tries: number;
  readonly onRestart?: (reason: string) => void;
}

/** A worker thread whose every request ends: in a reply, or in an error once restarting has not helped. */
export function supervise<Request, Reply>({
  name,
  file,
  setup,
  timeoutMs,
  tries,
  onRestart,
}: Supervision): SupervisedWorker<Request, Reply> {
  let thread: Thread | undefined;
  let isStopped = false;

  const start = (): Thread => {
    const started = startThread(file, setup);
    // Dying between requests is noticed here, and mended by the next one.
    const forget = (): void => void (thread === started && (thread = undefined));
    started.worker.on('error', forget).on('exit', forget);
    return started;
  };

  const askOnce = (worker: Worker, request: Request): Promise<Reply> =>
    new Promise((resolve, reject) => {
      const settle =
        <T>(outcome: (value: T) => void) =>
        (value: T): void => {
          clearTimeout(timer);
          worker.off('message', onReply).off('error', onError).off('exit', onExit);
          outcome(value);
        };
      const onReply = settle<Reply>(resolve);
      const onError = settle<Error>(reject);
      const onExit = (code: number): void => onError(new Error(`it exited with status ${code}`));
      const timer = setTimeout(
        () => onError(new Error(`it gave no answer in ${timeoutMs / 1000} s`)),
        timeoutMs,
      );
      worker.on('message', onReply).on('error', onError).on('exit', onExit).postMessage(request);
    });

  const discard = async (): Promise<void> => {
    const old = thread;
    thread = undefined;
    await old?.end();
  };

  return {
    ask: async (request) => {
      for (let attempt = 1; ; attempt++) {
        if (isStopped) throw new RunError(`${name} was stopped`);
        try {
          return await askOnce((thread ??= start()).worker, request);
        } catch (cause) {
          await discard();
          if (attempt >= tries)
            throw new RunError(`${name} failed${tries > 1 ? ` ${tries} times` : ''}: ${messageOf(cause)}`, {
              cause,
            });
          if (!isStopped) onRestart?.(messageOf(cause));
        }
      }
    },
    stop: () => {
      isStopped = true;
      return discard();
    },
  };
}
