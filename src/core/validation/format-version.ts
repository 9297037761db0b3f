import { InputError } from './errors.js';
import { shown } from './shown.js';

/** Refuses a stored format that this release cannot read. */
export function checkFormatVersion(source: string, found: unknown, newest: number): void {
  if (typeof found !== 'number' || !Number.isInteger(found) || found < 1) {
    throw new InputError(`${source}: the format version must be a whole number from 1, not ${shown(found)}`);
  }
  if (found > newest) {
    throw new InputError(
      `${source} has format version ${found}, which is newer than this Sunstack reads (${newest}). Upgrade Sunstack.`,
    );
  }
}
