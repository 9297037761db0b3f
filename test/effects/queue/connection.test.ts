import * as Clock from 'effect/Clock';
import * as Effect from 'effect/Effect';
import * as Layer from 'effect/Layer';
import { expect, it } from 'vitest';
import { RunError } from '../../../src/core/validation/errors.js';
import { awaitRedis, type RedisConnection } from '../../../src/effects/queue/connection.js';
import { runOnTestClock } from '../../support/test-clock.js';

it('a command that Redis never answers fails after a minute, even where nothing may interrupt it', async () => {
  const command = awaitRedis(
    { name: 'redis://queue.example' } as RedisConnection,
    () => new Promise(() => undefined),
  );
  const timed = Effect.zip(Effect.flip(Effect.uninterruptible(command)), Clock.currentTimeMillis);
  const { value } = await runOnTestClock(timed, Layer.empty);
  expect(value).toEqual([new RunError('Redis at redis://queue.example has not answered for 60 s'), 60_000]);
});
