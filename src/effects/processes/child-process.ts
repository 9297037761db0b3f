import { fork } from 'node:child_process';
import * as Effect from 'effect/Effect';
import { STOP_SIGNALS, type ProcessEnding, type ProcessFault, type ProcessMessage } from './messages.js';

const STDERR_KEPT = 400;

export const inChildProcess = (
  file: URL,
  request: object,
  onFraction: (fraction: number) => void,
): Effect.Effect<void, ProcessFault> =>
  Effect.async((resume) => {
    const child = fork(file, { execArgv: [], stdio: ['ignore', 'ignore', 'pipe', 'ipc'] });
    let reported: ProcessEnding | undefined;
    let stderrTail = '';
    child.stderr?.on(
      'data',
      (text: Buffer) => (stderrTail = (stderrTail + text.toString()).slice(-STDERR_KEPT)),
    );
    child.on('message', (message: ProcessMessage) => {
      if ('fraction' in message) onFraction(message.fraction);
      else reported = message;
    });
    child.on('error', (error) => (stderrTail = error.message));
    const closed = new Promise<ProcessEnding>((resolve) =>
      child.on('close', (status, signal) =>
        resolve(
          reported ?? {
            // A signal can come before the process is ready to catch it.
            _tag: STOP_SIGNALS.includes(signal ?? '') ? 'Stopped' : 'Died',
            reason: `its process ended with ${signal ?? `status ${status}`} ${stderrTail}`.trim(),
          },
        ),
      ),
    );
    void closed.then((ending) => resume(ending._tag === 'Done' ? Effect.void : Effect.fail(ending)));
    child.send(request);
    return Effect.promise(() => (child.kill('SIGTERM'), closed));
  });
