import { InputError } from '../../core/validation/errors.js';
import { listed, simplified } from '../sheets/sheet.js';

export type SourceKind = 'energy' | 'ancillary' | 'pv';

export interface LocationRequest {
  readonly kind: SourceKind;
  readonly name?: string;
  /** True when the name was given for this very source, and not as the plant's location. */
  readonly isOwn: boolean;
}

const isCaisoRegion = (name: string): boolean => /^AS_(CAISO|[NS]P(15|26))(_EXP)?$/i.test(name);

/** CAISO names a hub in many ways: SP15, TH_SP15_GEN-APND. */
export const caisoHubIn = (name: string): string | undefined =>
  /(NP|SP|ZP)-?(15|26)/i.exec(name)?.slice(1).join('').toUpperCase();

/** The side of Path 26 that a place lies on. */
export function caisoSideOf(name: string): 'NP26' | 'SP26' | undefined {
  if (/SP-?(15|26)|SCE|SDGE|VEA|south/i.test(name)) return 'SP26';
  return /NP-?(15|26)|ZP-?26|PGAE|north/i.test(name) ? 'NP26' : undefined;
}

/** A plant is paid the sum of the prices of every region that it lies in. */
export const caisoRegionsOn = (side: string): string[] => [
  'AS_CAISO',
  'AS_CAISO_EXP',
  `AS_${side}`,
  `AS_${side}_EXP`,
];

const isNamedBy = (found: string, { kind, name = '' }: LocationRequest): boolean =>
  simplified(found) === simplified(name) ||
  (kind === 'pv' && (name === 'all' || found.toUpperCase() === caisoHubIn(name)));

/**
 * Whether rows of a location are worth holding while a file is read: those asked for, CAISO's regions, and
 * the first location in case it is the only one.
 */
export const mayBeChosen = (found: string, first: string, request: LocationRequest): boolean =>
  found === first || isCaisoRegion(found) || isNamedBy(found, request);

function caisoRegions(source: string, found: readonly string[], { name }: LocationRequest): string[] {
  const sides = ['NP26', 'SP26'].filter((side) =>
    found.some((region) => region.toUpperCase().includes(side)),
  );
  const side = caisoSideOf(name ?? '') ?? (sides.length > 1 ? undefined : (sides.at(0) ?? 'SP26'));
  if (side === undefined || (sides.length > 0 && !sides.includes(side))) {
    throw new InputError(
      `${source} has service prices for ${listed(found)}. Choose a side of Path 26 with --ancillary-location ${sides.join(' or ')}.`,
    );
  }
  return found.filter((region) => caisoRegionsOn(side).includes(region.toUpperCase()));
}

/** The locations whose values are to be added up: one, except for CAISO's nested regions and `all` arrays. */
export function chooseLocations(
  source: string,
  found: readonly string[],
  request: LocationRequest,
): string[] {
  const { kind, name, isOwn } = request;
  const matching = found.filter((each) => isNamedBy(each, request));
  if (found.every(isCaisoRegion) && matching.length === 0) return caisoRegions(source, found, request);
  if (matching.length > 0) return matching;
  // Services and sunshine are often published for a wider area than the plant's price.
  if (found.length === 1 && (name === undefined || (kind !== 'energy' && !isOwn))) return [...found];
  const flag = kind === 'energy' ? '--location' : `--location or --${kind}-location`;
  throw new InputError(
    `${source} has ${name === undefined ? 'several locations' : `no location "${name}"`}. Choose with ${flag}: ${listed(found.toSorted())}.`,
  );
}
