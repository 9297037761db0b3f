import { homedir } from 'node:os';
import { join } from 'node:path';
import { sha256 } from '../../../tables/hash.js';
import type { FetchOptions } from './fetch-options.js';

/** Each server has a folder of its own, so that a mirror's files never pass for the publisher's. */
export const cacheFor = ({ cache }: FetchOptions, url: string): string =>
  join(
    cache ?? join(process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache'), 'sunstack'),
    sha256(url).slice(0, 12),
  );
