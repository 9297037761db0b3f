import { RunError } from '../core/validation/errors.js';

export interface Turns {
  readonly inTurn: <T>(work: () => Promise<T>) => Promise<T>;
  readonly close: () => Promise<void>;
}

/** A session's calls take turns, so that two made at once cannot both build on the same state. */
export function takingTurns(release: () => Promise<void>): Turns {
  let closing: Promise<void> | undefined;
  let last: Promise<unknown> = Promise.resolve();
  const queued = <T>(work: () => Promise<T>): Promise<T> => (last = last.then(work, work));
  return {
    inTurn: (work) =>
      closing === undefined ? queued(work) : Promise.reject(new RunError('the bidding session is closed')),
    close: () => (closing ??= queued(release)),
  };
}
