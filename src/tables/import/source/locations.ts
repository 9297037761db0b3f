import { InputError } from '../../../core/validation/errors.js';
import { nameKey, quotedList } from '../../sheets/cell-text.js';
import { flagWordOf, isEnergyPrice } from '../import-channels.js';
import { caisoHubIn, chooseCaisoRegions, isCaisoRegion } from './caiso-regions.js';

export type SourceKind = 'energy' | 'energyRt' | 'ancillary' | 'pv';

export interface LocationRequest {
  readonly kind: SourceKind;
  readonly name?: string;
  /** True for a name from a flag such as `--pv-location`, and false for one from `--location`. */
  readonly isForThisSource: boolean;
}

const isNamedBy = (found: string, { kind, name = '' }: LocationRequest): boolean =>
  nameKey(found) === nameKey(name) ||
  (kind === 'pv' && (name === 'all' || found.toUpperCase() === caisoHubIn(name)));

/**
 * Whether rows of a location must be kept while a file is read: those asked for, CAISO's regions, and
 * the first location in case it is the only one.
 */
export const mayBeChosen = (found: string, first: string, request: LocationRequest): boolean =>
  found === first || isCaisoRegion(found) || isNamedBy(found, request);

/** The locations whose values are to be added up: one, except for CAISO's nested regions and `all` arrays. */
export function chooseLocations(
  source: string,
  found: readonly string[],
  request: LocationRequest,
): string[] {
  const { kind, name, isForThisSource } = request;
  const matching = found.filter((each) => isNamedBy(each, request));
  if (found.every(isCaisoRegion) && matching.length === 0) return chooseCaisoRegions(source, found, name);
  if (matching.length > 0) return matching;
  // Services and sunshine are often published for a wider area than the plant's price.
  if (found.length === 1 && (name === undefined || (!isEnergyPrice(kind) && !isForThisSource)))
    return [...found];
  const flag = kind === 'energy' ? '--location' : `--location or --${flagWordOf(kind)}-location`;
  throw new InputError(
    `${source} has ${name === undefined ? 'several locations' : `no location "${name}"`}. Choose with ${flag}: ${quotedList(found.toSorted())}.`,
  );
}
