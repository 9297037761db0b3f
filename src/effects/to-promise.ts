import * as Cause from 'effect/Cause';
import * as Effect from 'effect/Effect';
import * as Exit from 'effect/Exit';

/** For callers that take promises. It rejects with the Effect's own error, unwrapped, or with the signal's reason. */
export async function toPromise<T>(effect: Effect.Effect<T, unknown>, signal?: AbortSignal): Promise<T> {
  signal?.throwIfAborted();
  const exit = await Effect.runPromiseExit(effect, { signal });
  if (Exit.isSuccess(exit)) return exit.value;
  signal?.throwIfAborted();
  throw Cause.squash(exit.cause);
}
