import * as Effect from 'effect/Effect';
import { fetch } from 'undici';
import { MEGABYTE } from '../../core/validation/bytes.js';
import { InputError, messageOf, RunError, type SunstackError } from '../../core/validation/errors.js';
import { attempt, attemptAsync } from '../attempt.js';
import { badInput, runFailure } from '../failures.js';
import { Progress } from '../progress.js';
import { dispatcherFor, proxiesFromEnvironment, proxyStatusIn, type Proxies } from './proxy.js';

const TRIES = 6;
const TIMEOUT_MS = 120_000;
const MAX_REPLY_BYTES = 100 * MEGABYTE;
const LONGEST_WAIT_SECONDS = 300;

/** What a reply turned out to hold. */
export type Verdict<T> =
  { readonly value: T } | { readonly tryAgain: string; readonly afterSeconds?: number };

export interface Client {
  readonly get: <T>(url: string, judge: (body: Uint8Array) => Verdict<T>) => Effect.Effect<T, SunstackError>;
  readonly requestsMade: () => number;
}

const mayPass = (status: number): boolean => status === 429 || status >= 500;

async function download(url: string, proxies: Proxies, signal: AbortSignal): Promise<Verdict<Uint8Array>> {
  const pieces: Uint8Array[] = [];
  // Requests are seconds apart, so no connection is worth keeping.
  const dispatcher = dispatcherFor(proxies);
  try {
    const response = await fetch(url, {
      dispatcher,
      signal: AbortSignal.any([signal, AbortSignal.timeout(TIMEOUT_MS)]),
    });
    if (!response.ok) {
      await response.body?.cancel();
      if (!mayPass(response.status)) throw new RunError(`${url} answered HTTP ${response.status}`);
      return {
        tryAgain: `HTTP ${response.status}`,
        afterSeconds: Number(response.headers.get('retry-after')) || undefined,
      };
    }
    let size = 0;
    for await (const piece of (response.body ?? []) as unknown as AsyncIterable<Uint8Array>) {
      if ((size += piece.length) > MAX_REPLY_BYTES)
        throw new RunError(`${url} sent more than the limit of ${MAX_REPLY_BYTES / MEGABYTE} MB`);
      pieces.push(piece);
    }
    return { value: Buffer.concat(pieces) };
  } catch (cause) {
    if (cause instanceof RunError) throw cause;
    if (cause instanceof Error && cause.cause instanceof InputError) throw cause.cause;
    const status = proxyStatusIn(cause);
    if (status === undefined)
      return { tryAgain: messageOf((cause as Error).cause ?? cause) || messageOf(cause) };
    if (mayPass(status)) return { tryAgain: `the proxy answered HTTP ${status}` };
    throw new RunError(
      `the proxy answered HTTP ${status} for ${new URL(url).host}. ` +
        (status === 407
          ? 'Give its user name and password in HTTPS_PROXY or HTTP_PROXY, as in http://user:password@proxy.example:3128.'
          : 'Have it allow that host, or name the host in NO_PROXY.'),
    );
  } finally {
    await dispatcher.destroy();
  }
}

/** Keeps a pause between requests, and tries again, ever more slowly, after a fault that may pass. */
export const politeClient = (pauseSeconds: number): Effect.Effect<Client, SunstackError, Progress> =>
  Effect.gen(function* () {
    if (!(pauseSeconds >= 0 && pauseSeconds <= LONGEST_WAIT_SECONDS))
      yield* badInput(`--pause-seconds must be from 0 to ${LONGEST_WAIT_SECONDS}`);
    const { notice } = yield* Progress;
    const proxies = proxiesFromEnvironment();
    let nextMs = 0;
    let requests = 0;
    const proxyAdvice =
      proxies.https.address || proxies.http.address
        ? 'A proxy is set: check HTTPS_PROXY, HTTP_PROXY and NO_PROXY. '
        : '';

    const get = <T>(url: string, judge: (body: Uint8Array) => Verdict<T>): Effect.Effect<T, SunstackError> =>
      Effect.gen(function* () {
        for (let tries = 1; ; tries++) {
          yield* Effect.sleep(Math.max(0, nextMs - performance.now()));
          requests++;
          const body = yield* attemptAsync((signal) => download(url, proxies, signal));
          nextMs = performance.now() + 1000 * pauseSeconds;
          const verdict = 'value' in body ? yield* attempt(() => judge(body.value)) : body;
          if ('value' in verdict) return verdict.value;

          const { host } = new URL(url);
          if (tries === TRIES)
            return yield* runFailure(
              `${host} failed ${TRIES} times: ${verdict.tryAgain}. ${proxyAdvice}What was fetched is cached, so run the command again to carry on.`,
            );
          const waitSeconds = Math.min(
            LONGEST_WAIT_SECONDS,
            Math.max(verdict.afterSeconds ?? 0, pauseSeconds * 2 ** (tries - 1)),
          );
          notice(`${host}: ${verdict.tryAgain}. Trying again in ${Math.ceil(waitSeconds)} s.`);
          nextMs = performance.now() + 1000 * waitSeconds;
        }
      });
    return { get, requestsMade: () => requests };
  });
