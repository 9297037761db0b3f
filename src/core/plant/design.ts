import * as E from 'fp-ts/lib/Either.js';
import { refuse, type Checked } from '../validation/checked.js';
import { parseDecimal } from '../validation/decimal.js';
import { isRecord } from '../validation/records.js';
import { shown } from '../validation/shown.js';

/** The paper's ω. */
export interface Design {
  readonly pvMw: number;
  readonly batteryMw: number;
  readonly batteryMwh: number;
}

export interface DesignRange {
  readonly min: Design;
  readonly max: Design;
}

export const DESIGN_PARTS = ['pvMw', 'batteryMw', 'batteryMwh'] as const;
export type DesignPart = (typeof DESIGN_PARTS)[number];

export const DESIGN_PART_NAMES: Readonly<Record<DesignPart, string>> = {
  pvMw: 'PV MW',
  batteryMw: 'battery MW',
  batteryMwh: 'battery MWh',
};

const MAX_SIZE = 1_000_000;

export const designFrom = (sizeOf: (part: DesignPart) => number): Design => ({
  pvMw: sizeOf('pvMw'),
  batteryMw: sizeOf('batteryMw'),
  batteryMwh: sizeOf('batteryMwh'),
});

export function checkDesign(given: unknown): Checked<Design> {
  if (!isRecord(given)) return refuse('a design needs pvMw, batteryMw and batteryMwh');
  const problems = DESIGN_PARTS.flatMap((part) => {
    const size = given[part];
    if (typeof size === 'number' && size >= 0 && size <= MAX_SIZE) return [];
    const fault = typeof size === 'number' && size < 0 ? 'cannot be negative: it ' : '';
    return [`${DESIGN_PART_NAMES[part]} ${fault}must be a number from 0 to ${MAX_SIZE}, not ${shown(size)}`];
  });
  return problems.length > 0 ? E.left(problems) : E.right(designFrom((part) => given[part] as number));
}

export function parseDesign(text: string): Checked<Design> {
  const sizes = text.split('/', 4).map(parseDecimal);
  if (sizes.length !== 3 || sizes.some(Number.isNaN)) {
    return refuse(`${shown(text)} must be three numbers, PV MW / battery MW / battery MWh, such as 15/10/20`);
  }
  return checkDesign({ pvMw: sizes[0], batteryMw: sizes[1], batteryMwh: sizes[2] });
}

/** From text such as `15/10/20`, or from an object. */
export const readDesign = (given: unknown): Checked<Design> =>
  typeof given === 'string' ? parseDesign(given) : checkDesign(given);

export function parseDesignRange(text: string): Checked<DesignRange> {
  const ends = text.split(':');
  if (ends.length !== 2)
    return refuse(`${shown(text)} must be the least and the greatest design, such as 5/2/4:25/15/60`);
  return E.chain((min: Design) =>
    E.chain((max: Design) =>
      isWithin(min, { min, max })
        ? E.right({ min, max })
        : refuse(`${shown(text)} must give the least design first`),
    )(parseDesign(ends[1])),
  )(parseDesign(ends[0]));
}

export const formatDesign = (design: Design): string =>
  DESIGN_PARTS.map((part) => Number(design[part].toPrecision(6))).join('/');

export const isWithin = (design: Design, range: DesignRange): boolean =>
  DESIGN_PARTS.every((part) => design[part] >= range.min[part] && design[part] <= range.max[part]);

export const KW_PER_MW = 1000;
