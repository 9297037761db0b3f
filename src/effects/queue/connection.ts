import * as Effect from 'effect/Effect';
import { Redis } from 'ioredis';
import { RunError, type SunstackError } from '../../core/validation/errors.js';
import { attempt, attemptAsync } from '../attempt.js';
import { badInput, runFailure } from '../failures.js';

/** A command waits through an outage this long. */
const OUTAGE_MS = 60_000;
/** Opening or closing a connection waits only this long. */
export const HANDSHAKE_MS = 10_000;

export interface RedisConnection {
  readonly redis: Redis;
  /** The address, without any password. */
  readonly name: string;
}

/** ioredis holds a command for as long as Redis is away, so each needs a time limit. It holds in a finalizer too. */
export const awaitRedis = <T>(
  { name }: RedisConnection,
  command: () => Promise<T>,
  limitMs: number = OUTAGE_MS,
): Effect.Effect<T, SunstackError> =>
  Effect.timeoutFail(Effect.interruptible(attemptAsync(command)), {
    duration: limitMs,
    onTimeout: () => new RunError(`Redis at ${name} has not answered for ${limitMs / 1000} s`),
  });

/** Waits for a connection to open, and calls `giveUp` if it does not. */
export const awaitOpening = (
  connection: RedisConnection,
  opening: () => Promise<unknown>,
  giveUp: () => void,
): Effect.Effect<void, RunError> =>
  Effect.catchAll(awaitRedis(connection, opening, HANDSHAKE_MS), ({ message }) => {
    giveUp();
    return runFailure(`cannot reach Redis at ${connection.name}: ${message}`);
  });

export const connectToRedis = (address: string): Effect.Effect<RedisConnection, SunstackError> =>
  Effect.gen(function* () {
    const url = URL.canParse(address) ? new URL(address) : undefined;
    if (url === undefined || !['redis:', 'rediss:'].includes(url.protocol) || url.hostname === '')
      return yield* badInput('--queue must be an address such as redis://localhost:6379');
    const redis = yield* attempt(
      () => new Redis(address, { lazyConnect: true, maxRetriesPerRequest: null, connectTimeout: 5000 }),
    );
    const connection = { redis, name: `${url.protocol}//${url.host}${url.pathname}` };
    // The error event names the cause, such as a wrong password. `connect` says only that the connection closed.
    const firstError = (): Promise<never> => new Promise((_, reject) => redis.on('error', reject));
    yield* awaitOpening(
      connection,
      () => Promise.race([firstError(), redis.connect()]),
      () => redis.disconnect(),
    );
    return connection;
  });
