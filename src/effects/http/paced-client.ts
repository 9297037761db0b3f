import * as Clock from 'effect/Clock';
import * as Effect from 'effect/Effect';
import * as Schedule from 'effect/Schedule';
import type { SunstackError } from '../../core/validation/errors.js';
import { badInput, runFailure } from '../failures.js';
import { Progress } from '../progress.js';
import { beforeEachRetry } from '../retries.js';
import { Http } from './service.js';
import { TransientFault } from './transient-fault.js';

const TRIES = 6;
const LONGEST_WAIT_SECONDS = 300;

export interface PacedClient {
  /** `read` may find a fault in a body that came as HTTP 200, and the request is then made again like any other. */
  readonly get: <T>(
    url: string,
    read: (body: Uint8Array) => Effect.Effect<T, TransientFault | SunstackError>,
  ) => Effect.Effect<T, SunstackError>;
  readonly requestsMade: () => number;
}

interface Retry {
  readonly reason: string;
  readonly waitSeconds: number;
}

/** Unlike the time of day, this never jumps. */
const monotonicMs = Effect.map(Clock.currentTimeNanos, (nanoseconds) => Number(nanoseconds) / 1e6);

/** The wait starts at the pause and doubles, unless the server asks for longer. */
const backOff = (pauseSeconds: number): Schedule.Schedule<Retry, TransientFault | SunstackError> =>
  Schedule.recurWhile((fault: TransientFault | SunstackError) => fault instanceof TransientFault).pipe(
    Schedule.intersect(Schedule.recurs(TRIES - 1)),
    Schedule.map(([fault, retries]) => {
      const askedSeconds = fault instanceof TransientFault ? fault.retryAfterSeconds : 0;
      const waitSeconds = Math.min(LONGEST_WAIT_SECONDS, Math.max(askedSeconds, pauseSeconds * 2 ** retries));
      return { reason: fault.message, waitSeconds };
    }),
    Schedule.addDelay(({ waitSeconds }) => 1000 * waitSeconds),
  );

/** Keeps a pause between requests, and backs off after a transient fault. */
export const openPacedClient = (
  pauseSeconds: number,
): Effect.Effect<PacedClient, SunstackError, Http | Progress> =>
  Effect.gen(function* () {
    if (!(pauseSeconds >= 0 && pauseSeconds <= LONGEST_WAIT_SECONDS))
      yield* badInput(`--pause-seconds must be from 0 to ${LONGEST_WAIT_SECONDS}`);
    const { notice } = yield* Progress;
    const http = yield* (yield* Http).open;
    const proxyAdvice = http.hasProxy ? 'A proxy is set: check HTTPS_PROXY, HTTP_PROXY and NO_PROXY. ' : '';
    let nextRequestMs = 0;
    let requests = 0;

    const getAfterPause = (url: string): Effect.Effect<Uint8Array, TransientFault | SunstackError> =>
      Effect.gen(function* () {
        yield* Effect.sleep(Math.max(0, nextRequestMs - (yield* monotonicMs)));
        requests++;
        const reply = yield* Effect.either(http.get(url));
        nextRequestMs = (yield* monotonicMs) + 1000 * pauseSeconds;
        return yield* reply;
      });

    const get: PacedClient['get'] = (url, read) => {
      const { host } = new URL(url);
      const schedule = backOff(pauseSeconds).pipe(
        beforeEachRetry(({ reason, waitSeconds }) =>
          notice(`${host}: ${reason}. Trying again in ${Math.ceil(waitSeconds)} s.`),
        ),
      );
      return Effect.flatMap(getAfterPause(url), read).pipe(
        Effect.retry(schedule),
        Effect.catchTag('TransientFault', ({ message }) =>
          runFailure(
            `${host} failed ${TRIES} times: ${message}. ${proxyAdvice}What was fetched is cached, so run the command again to carry on.`,
          ),
        ),
      );
    };
    return { get, requestsMade: () => requests };
  });
