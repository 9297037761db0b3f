import * as Effect from 'effect/Effect';
import * as Either from 'effect/Either';
import * as Fiber from 'effect/Fiber';
import * as Layer from 'effect/Layer';
import * as TestClock from 'effect/TestClock';
import * as TestContext from 'effect/TestContext';
import { run, type Services } from '../../src/pipelines/shared/run-pipeline.js';

/** Runs a pipeline on `layers`, with a clock that starts at 0 and skips every wait of its first hour. */
export async function runOnTestClock<T>(
  pipeline: Effect.Effect<T, unknown, Services>,
  layers: Layer.Layer<never>,
) {
  const notices: string[] = [];
  const hurried = Effect.gen(function* () {
    const fiber = yield* Effect.fork(Effect.either(pipeline));
    yield* TestClock.adjust('1 hour');
    return yield* Fiber.join(fiber);
  });
  const onNotice = (notice: string) => notices.push(notice);
  const ending = await run(hurried, { onNotice }, Layer.merge(layers, TestContext.TestContext));
  return Either.match(ending, {
    onRight: (value) => ({ notices, value, error: undefined }),
    onLeft: (error) => ({ notices, value: undefined, error }),
  });
}
