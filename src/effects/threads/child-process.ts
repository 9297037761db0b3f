import { fork } from 'node:child_process';
import * as Effect from 'effect/Effect';

/**
 * A process that `failed` said why, and would fail again. One that `died` may do better next time.
 * One that was `stopped` was asked to, which is no fault of its work.
 */
export type ChildOutcome =
  { readonly kind: 'done' } | { readonly kind: 'failed' | 'died' | 'stopped'; readonly reason: string };

export type ChildMessage = { readonly fraction: number } | ChildOutcome;

export const STOP_SIGNALS: readonly string[] = ['SIGINT', 'SIGTERM'];
const STDERR_KEPT = 400;

/** Sends one request to a new process, and waits for it to end. When interrupted, it waits for it to stop. */
export const inChildProcess = (
  file: URL,
  request: object,
  onFraction: (fraction: number) => void,
): Effect.Effect<ChildOutcome> =>
  Effect.async((resume) => {
    const child = fork(file, { execArgv: [], stdio: ['ignore', 'ignore', 'pipe', 'ipc'] });
    let outcome: ChildOutcome | undefined;
    let lastWords = '';
    child.stderr?.on(
      'data',
      (text: Buffer) => (lastWords = (lastWords + text.toString()).slice(-STDERR_KEPT)),
    );
    child.on('message', (message: ChildMessage) => {
      if ('fraction' in message) onFraction(message.fraction);
      else outcome = message;
    });
    child.on('error', (error) => (lastWords = error.message));
    const closed = new Promise<ChildOutcome>((resolve) =>
      child.on('close', (status, signal) =>
        resolve(
          outcome ?? {
            // A signal can come before the process is ready to catch it.
            kind: STOP_SIGNALS.includes(signal ?? '') ? 'stopped' : 'died',
            reason: `its process ended with ${signal ?? `status ${status}`} ${lastWords}`.trim(),
          },
        ),
      ),
    );
    void closed.then((ended) => resume(Effect.succeed(ended)));
    child.send(request);
    return Effect.promise(() => (child.kill('SIGTERM'), closed));
  });
