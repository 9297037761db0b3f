import * as Effect from 'effect/Effect';
import * as Fiber from 'effect/Fiber';

const POLL_INTERVAL_MS = 500;

/**
 * Tells `afterSteps` of a batch's steps as they are played, on whatever thread: all `steps` of them in the end.
 * `play` counts them in the shared number that it is given.
 */
export const withStepsReported = <A, E>(
  steps: number,
  play: (stepsPlayed: Int32Array) => Effect.Effect<A, E>,
  afterSteps: (count: number) => Effect.Effect<void>,
): Effect.Effect<A, E> =>
  Effect.suspend(() => {
    const stepsPlayed = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
    let reported = 0;
    const reportUpTo = (played: number): Effect.Effect<void> => {
      if (played <= reported) return Effect.void;
      const count = played - reported;
      reported = played;
      return afterSteps(count);
    };
    // The last step waits for the result, so that a batch that fails is never reported whole.
    const polling = Effect.suspend(() => reportUpTo(Math.min(Atomics.load(stepsPlayed, 0), steps - 1))).pipe(
      Effect.uninterruptible,
      Effect.delay(POLL_INTERVAL_MS),
      Effect.forever,
    );
    // No race, because an interruption must wait for `play` to let go of its native session.
    return Effect.acquireUseRelease(
      Effect.fork(Effect.interruptible(polling)),
      () => play(stepsPlayed),
      Fiber.interrupt,
    ).pipe(Effect.tap(() => reportUpTo(steps)));
  });
