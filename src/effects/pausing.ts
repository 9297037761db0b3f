import * as Effect from 'effect/Effect';
import type { SunstackError } from '../core/validation/errors.js';
import { attempt } from './attempt.js';

/** Lets signals and timers in between stretches of computing. */
export const pause: Effect.Effect<void> = Effect.async(
  (resume) => void setImmediate(() => resume(Effect.void)),
);

/** Runs a generator to its end, with `between` after each of its yields. */
export const runWithPauses = <Part, Value>(
  work: Generator<Part, Value>,
  between: (part: Part) => Effect.Effect<void> = () => pause,
): Effect.Effect<Value, SunstackError> =>
  Effect.gen(function* () {
    for (;;) {
      const next = yield* attempt(() => work.next());
      if (next.done === true) return next.value;
      yield* between(next.value);
    }
  });
