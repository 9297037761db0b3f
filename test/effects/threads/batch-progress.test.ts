import * as Deferred from 'effect/Deferred';
import * as Effect from 'effect/Effect';
import * as Exit from 'effect/Exit';
import * as Fiber from 'effect/Fiber';
import * as TestClock from 'effect/TestClock';
import * as TestContext from 'effect/TestContext';
import { expect, it } from 'vitest';
import { withStepsReported } from '../../../src/effects/threads/batch-progress.js';

/** A batch of 100 steps that stands at each of `counts` for a second, and then ends as told. */
function reportsOf(counts: number[], ending: Effect.Effect<string, string>) {
  const reports: number[] = [];
  const play = (stepsPlayed: Int32Array) =>
    Effect.forEach(counts, (count) => {
      Atomics.store(stepsPlayed, 0, count);
      return Effect.sleep('1 second');
    }).pipe(Effect.zipRight(ending));
  return Effect.gen(function* () {
    const fiber = yield* Effect.fork(
      withStepsReported(100, play, (count) => Effect.sync(() => void reports.push(count))),
    );
    yield* TestClock.adjust('1 minute');
    return { exit: yield* Fiber.await(fiber), reports };
  }).pipe(Effect.provide(TestContext.TestContext), Effect.runPromise);
}

it('reports each step once as it is played, and nothing while the batch stands still', async () => {
  expect(await reportsOf([0, 10, 10, 35], Effect.succeed('earned'))).toEqual({
    exit: Exit.succeed('earned'),
    reports: [10, 25, 65],
  });
});

it('never reports the whole of a batch that fails', async () => {
  const { exit, reports } = await reportsOf([100], Effect.fail('not a number'));
  expect([Exit.isFailure(exit), reports]).toEqual([true, [99]]);
});

it('an interruption waits for the batch to let go', async () => {
  const events: string[] = [];
  await Effect.gen(function* () {
    const started = yield* Deferred.make<undefined>();
    const letGo = Effect.promise(() => new Promise(setImmediate).then(() => events.push('let go')));
    const play = () =>
      Deferred.succeed(started, undefined).pipe(
        Effect.zipRight(Effect.never),
        Effect.onInterrupt(() => letGo),
      );
    const fiber = yield* withStepsReported(100, play, () => Effect.void).pipe(
      Effect.ensuring(Effect.sync(() => events.push('released'))),
      Effect.fork,
    );
    yield* Deferred.await(started);
    yield* Fiber.interrupt(fiber);
  }).pipe(Effect.runPromise);
  expect(events).toEqual(['let go', 'released']);
});
