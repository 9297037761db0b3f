import * as Context from 'effect/Context';
import * as Effect from 'effect/Effect';
import * as Layer from 'effect/Layer';
import type { SunstackError } from '../../core/validation/errors.js';
import { attemptAsync } from '../attempt.js';
import type { TransientFault } from './transient-fault.js';

export interface OpenHttp {
  /** One GET request, with no second try. */
  readonly get: (url: string) => Effect.Effect<Uint8Array, TransientFault | SunstackError>;
  readonly hasProxy: boolean;
}

export class Http extends Context.Tag('sunstack/Http')<
  Http,
  { readonly open: Effect.Effect<OpenHttp, SunstackError> }
>() {}

/** Only `data fetch` needs undici, so it is loaded on first use. */
export const HttpLive: Layer.Layer<Http> = Layer.succeed(Http, {
  open: Effect.map(
    attemptAsync(() => import('./download.js')),
    ({ openDownloader }) => openDownloader(),
  ),
});
