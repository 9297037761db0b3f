import { homedir } from 'node:os';
import { join } from 'node:path';
import * as Effect from 'effect/Effect';
import type { InputError } from '../../../core/validation/errors.js';
import { badInput } from '../../../effects/failures.js';
import { sha256 } from '../../../tables/hash.js';
import type { ImportOptions } from '../../data/import.js';

export interface FetchOptions extends Pick<
  ImportOptions,
  'out' | 'force' | 'from' | 'to' | 'fill' | 'maxFillHours' | 'pvCapacityMw'
> {
  readonly cache?: string;
  readonly baseUrl?: string;
  /** The pause between requests, which also sets the waits before trying again. */
  readonly pauseSeconds?: number;
}

export const checkUrl = (url: string): Effect.Effect<string, InputError> =>
  URL.canParse(url) && /^https?:/.test(url)
    ? Effect.succeed(url.replace(/\/$/, ''))
    : badInput(`--base-url must be an http or https address, not ${url}`);

/** Each server has a folder of its own, so that a mirror's files never pass for the publisher's. */
export const cacheFor = ({ cache }: FetchOptions, url: string): string =>
  join(
    cache ?? join(process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache'), 'sunstack'),
    sha256(url).slice(0, 12),
  );
