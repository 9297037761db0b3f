import { InputError } from '../../../core/validation/errors.js';
import { quotedList } from '../../sheets/cell-text.js';

export const isCaisoRegion = (name: string): boolean => /^AS_(CAISO|[NS]P(15|26))(_EXP)?$/i.test(name);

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

export function chooseCaisoRegions(
  source: string,
  found: readonly string[],
  name: string | undefined,
): string[] {
  const sides = ['NP26', 'SP26'].filter((side) =>
    found.some((region) => region.toUpperCase().includes(side)),
  );
  const side = caisoSideOf(name ?? '') ?? (sides.length > 1 ? undefined : (sides.at(0) ?? 'SP26'));
  if (side === undefined || (sides.length > 0 && !sides.includes(side))) {
    throw new InputError(
      `${source} has service prices for ${quotedList(found)}. Choose a side of Path 26 with --ancillary-location ${sides.join(' or ')}.`,
    );
  }
  return found.filter((region) => caisoRegionsOn(side).includes(region.toUpperCase()));
}
