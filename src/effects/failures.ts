// Expected failures are values in an Effect's error channel, so the compiler knows which a step can give.
import * as Effect from 'effect/Effect';
import * as E from 'fp-ts/lib/Either.js';
import { describeProblems, type Checked } from '../core/validation/checked.js';
import { InputError, RunError } from '../core/validation/errors.js';

export const badInput = (message: string): Effect.Effect<never, InputError> =>
  Effect.fail(new InputError(message));

export const runFailure = (message: string): Effect.Effect<never, RunError> =>
  Effect.fail(new RunError(message));

/** The checked value, or one failure that gives every problem found in `source`. */
export const validated = <T>(source: string, checked: Checked<T>): Effect.Effect<T, InputError> =>
  E.isLeft(checked) ? badInput(describeProblems(source, checked.left)) : Effect.succeed(checked.right);
