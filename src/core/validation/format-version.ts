import * as E from 'fp-ts/lib/Either.js';
import { accept, NO_SOURCE, refuse, type Checked } from './checked.js';
import { shown } from './shown.js';

/** Refuses a stored format that this release cannot read. It comes before any check of the contents. */
export function readableVersion(source: string, found: unknown, newest: number): Checked<number> {
  if (typeof found !== 'number' || !Number.isInteger(found) || found < 1)
    return refuse(`${source}: the format version must be a whole number from 1, not ${shown(found)}`);
  return found <= newest
    ? E.right(found)
    : refuse(
        `${source} has format version ${found}, which is newer than this Sunstack reads (${newest}). Upgrade Sunstack.`,
      );
}

/** As `readableVersion`, for readers that throw. */
export function checkFormatVersion(source: string, found: unknown, newest: number): void {
  accept(NO_SOURCE, readableVersion(source, found, newest));
}
