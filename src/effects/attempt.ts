// For calls into code that throws: a library, the system, a user's rules or a table's parser.
import * as Effect from 'effect/Effect';
import { InputError, messageOf, RunError, type SunstackError } from '../core/validation/errors.js';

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
