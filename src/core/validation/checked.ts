import * as E from 'fp-ts/lib/Either.js';
import * as RA from 'fp-ts/lib/ReadonlyArray.js';
import { InputError } from './errors.js';

/** A value, or every reason why it was refused. */
export type Checked<T> = E.Either<readonly string[], T>;

export const refuse = (problem: string): Checked<never> => E.left([problem]);

/** The source of problems that already say where they are. */
export const NO_SOURCE = '';

export const describeProblems = (source: string, problems: readonly string[]): string =>
  source === NO_SOURCE ? problems.join('; ') : `${source}: ${problems.join('; ')}`;

/** For callers that have no Effect: the checked value, or one thrown error that gives every problem in `source`. */
export function accept<T>(source: string, checked: Checked<T>): T {
  if (E.isLeft(checked)) throw new InputError(describeProblems(source, checked.left));
  return checked.right;
}

/** Combines checks without stopping at the first that fails. */
export const collectingProblems = E.getApplicativeValidation(RA.getSemigroup<string>());
