import * as Effect from 'effect/Effect';
import { fetch, type Dispatcher, type Response } from 'undici';
import { MEGABYTE } from '../../core/validation/bytes.js';
import { InputError, messageOf, RunError, type SunstackError } from '../../core/validation/errors.js';
import { attempt } from '../attempt.js';
import { runFailure } from '../failures.js';
import { dispatcherFor, proxiesFromEnvironment, proxyStatusIn } from './proxy.js';
import { TransientFault } from './transient-fault.js';

const TIMEOUT_MS = 120_000;
const MAX_REPLY_BYTES = 100 * MEGABYTE;

type Download = Effect.Effect<Uint8Array, TransientFault | SunstackError>;

const isTransient = (status: number): boolean => status === 429 || status >= 500;

/** What it means when undici rejects. Trouble on the network may pass; a proxy's refusal will not. */
function networkFault(url: string, cause: unknown): TransientFault | SunstackError {
  if (cause instanceof Error && cause.cause instanceof InputError) return cause.cause;
  const status = proxyStatusIn(cause);
  if (status === undefined)
    return new TransientFault(messageOf((cause as Error).cause ?? cause) || messageOf(cause));
  if (isTransient(status)) return new TransientFault(`the proxy answered HTTP ${status}`);
  return new RunError(
    `the proxy answered HTTP ${status} for ${new URL(url).host}. ` +
      (status === 407
        ? 'Give its user name and password in HTTPS_PROXY or HTTP_PROXY, as in http://user:password@proxy.example:3128.'
        : 'Have it allow that host, or name the host in NO_PROXY.'),
  );
}

/** Gives nothing once the body passes the limit. */
async function bodyOf(response: Response): Promise<Uint8Array | undefined> {
  const pieces: Uint8Array[] = [];
  let size = 0;
  for await (const piece of (response.body ?? []) as unknown as AsyncIterable<Uint8Array>) {
    if ((size += piece.length) > MAX_REPLY_BYTES) return undefined;
    pieces.push(piece);
  }
  return Buffer.concat(pieces);
}

const download = (url: string, dispatcher: Dispatcher): Download =>
  Effect.gen(function* () {
    const onNetwork = <T>(
      call: (signal: AbortSignal) => Promise<T>,
    ): Effect.Effect<T, TransientFault | SunstackError> =>
      Effect.tryPromise({ try: call, catch: (cause) => networkFault(url, cause) });

    const response = yield* onNetwork((signal) =>
      fetch(url, { dispatcher, signal: AbortSignal.any([signal, AbortSignal.timeout(TIMEOUT_MS)]) }),
    );
    const { ok, status, headers } = response;
    if (!ok) {
      yield* onNetwork(async () => response.body?.cancel());
      return yield* isTransient(status)
        ? Effect.fail(new TransientFault(`HTTP ${status}`, Number(headers.get('retry-after')) || 0))
        : runFailure(`${url} answered HTTP ${status}`);
    }
    const body = yield* onNetwork(() => bodyOf(response));
    return body ?? (yield* runFailure(`${url} sent more than the limit of ${MAX_REPLY_BYTES / MEGABYTE} MB`));
  });

/** Downloads through the proxies that the environment names. */
export function openDownloader(): { readonly get: (url: string) => Download; readonly hasProxy: boolean } {
  const proxies = proxiesFromEnvironment();
  return {
    // Requests are seconds apart, so no connection is worth keeping.
    get: (url) =>
      Effect.acquireUseRelease(
        attempt(() => dispatcherFor(proxies)),
        (dispatcher) => download(url, dispatcher),
        (dispatcher) => Effect.promise(() => dispatcher.destroy()),
      ),
    hasProxy: proxies.https.address !== '' || proxies.http.address !== '',
  };
}
