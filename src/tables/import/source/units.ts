import { InputError } from '../../../core/validation/errors.js';

/** Factors to MW or MWh. Energy is then divided by the interval's hours. */
const PV_FACTORS = { MW: 1, kW: 1e-3, W: 1e-6, GW: 1e3, MWh: 1, kWh: 1e-3, Wh: 1e-6, GWh: 1e3 } as const;
export const PV_UNITS = [
  ...(Object.keys(PV_FACTORS) as (keyof typeof PV_FACTORS)[]),
  'percent',
  'fraction',
] as const;
export type PvUnit = (typeof PV_UNITS)[number];

const PRICE_FACTORS = { 'per-MWh': 1, 'per-kWh': 1000, 'cents-per-kWh': 10 } as const;
export const PRICE_UNITS = Object.keys(PRICE_FACTORS) as (keyof typeof PRICE_FACTORS)[];
export type PriceUnit = (typeof PRICE_UNITS)[number];

const wordsOf = (label: string): string[] =>
  label
    .replace(/([a-z]{2})([kMG]W)/, '$1 $2')
    .toLowerCase()
    .split(/[^a-z%¢]+/);

export function pvUnitIn(source: string, label: string): PvUnit | undefined {
  if (/w\s*\/\s*m/i.test(label))
    throw new InputError(`${source}: ${label} is irradiance, not an array's output`);
  const words = wordsOf(
    label
      .replace(/mega ?watts?/i, 'MW')
      .replace(/kilo ?watts?/i, 'kW')
      .replace(/\bwatts?/i, 'W'),
  );
  if (/[km]?w\s*(\/|per)\s*[km]?wp?/i.test(label) || /capacity.?factor|per.?unit/i.test(label))
    return words.includes('%') ? 'percent' : 'fraction';
  return words.includes('%') ? 'percent' : PV_UNITS.find((unit) => words.includes(unit.toLowerCase()));
}

export const isShareOfCapacity = (unit: PvUnit | undefined): unit is 'percent' | 'fraction' =>
  unit === 'percent' || unit === 'fraction';

/** The factor that converts output to MW, or a share of the array's size to a fraction. */
export const pvFactor = (unit: PvUnit | undefined, stepHours: number): number =>
  unit === undefined || isShareOfCapacity(unit)
    ? unit === 'percent'
      ? 0.01
      : 1
    : PV_FACTORS[unit] / (unit.endsWith('h') ? stepHours : 1);

export function priceUnitIn(label: string): PriceUnit | undefined {
  const words = wordsOf(label);
  if (!words.includes('kwh') && !words.includes('kw'))
    return words.includes('mwh') || words.includes('mw') ? 'per-MWh' : undefined;
  return words.some((word) => ['c', 'ct', 'cent', 'cents', '¢', 'p'].includes(word))
    ? 'cents-per-kWh'
    : 'per-kWh';
}

export const priceFactor = (unit: PriceUnit | undefined): number => PRICE_FACTORS[unit ?? 'per-MWh'];

export const foreignCurrencyIn = (label: string): string | undefined =>
  /(?<![a-z])(EUR|GBP|PLN|DKK|SEK|NOK|CHF|AUD|CAD)(?![a-z])|[€£]/i.exec(label)?.[0];
