import * as Effect from 'effect/Effect';
import { InputError, messageOf, RunError } from '../core/errors.js';
import { shown } from '../core/shown.js';

export { accept } from '../core/settings.js';
export { InputError, messageOf, RunError };

export type SunstackError = InputError | RunError;

const classify = (cause: unknown): SunstackError =>
  cause instanceof InputError || cause instanceof RunError
    ? cause
    : new RunError(messageOf(cause), { cause });

export const attempt = <T>(work: () => T): Effect.Effect<T, SunstackError> =>
  Effect.try({ try: work, catch: classify });

export const attemptAsync = <T>(work: (signal: AbortSignal) => Promise<T>): Effect.Effect<T, SunstackError> =>
  Effect.tryPromise({ try: work, catch: classify });

/** For work on a native session, which must not be released under it: an interruption signals it, then waits. */
export const attemptToTheEnd = <T>(
  work: (signal: AbortSignal) => Promise<T>,
): Effect.Effect<T, SunstackError> =>
  Effect.async((resume, signal) => {
    const ended = work(signal).then(
      (value) => resume(Effect.succeed(value)),
      (cause: unknown) => resume(Effect.fail(classify(cause))),
    );
    return Effect.promise(() => ended);
  });

/** Refuses a stored format that this release cannot read. */
export function checkFormatVersion(source: string, found: unknown, newest: number): void {
  if (typeof found !== 'number' || !Number.isInteger(found) || found < 1) {
    throw new InputError(`${source}: the format version must be a whole number from 1, not ${shown(found)}`);
  }
  if (found > newest) {
    throw new InputError(
      `${source} has format version ${found}, which is newer than this Sunstack reads (${newest}). Upgrade Sunstack.`,
    );
  }
}
