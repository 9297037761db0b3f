// What every law is made of: comparisons, with room for the error in recorded numbers.
import type { Plant } from '../plant/plant.js';

const { abs } = Math;

/** One comparison that a law makes. */
export interface Clause {
  /** In words, as `left ≤ right` or `left = right`. */
  readonly statement: string;
  readonly left: number;
  readonly relation: '≤' | '=';
  readonly right: number;
  readonly unit: 'MW' | 'MWh' | '$' | 'SOC' | '$/MWh' | 'points' | 'fraction';
}

/** Gives a clause only if it is broken. Nearly all hold, and making an object of each would slow every evaluation. */
export type Check = (
  statement: string,
  left: number,
  right: number,
  unit?: Clause['unit'],
) => Clause | undefined;

/** A unit that is left out has none. */
export type Slack = Readonly<Partial<Record<Clause['unit'], number>>>;

export const checking =
  (relation: Clause['relation'], slack: Slack): Check =>
  (statement, left, right, unit = 'MW') => {
    const excess = relation === '=' ? abs(left - right) : left - right;
    // Written so that NaN is a breach.
    const holds = excess <= (slack[unit] ?? 0) + 1e-13 * abs(left) && Number.isFinite(left);
    return holds ? undefined : { statement, left, relation, right, unit };
  };

/** Room for floating-point rounding alone. */
export const EXACT_TOLERANCE = 1e-10;

/** How far an error in each recorded number can move a figure in MW or MWh, as a multiple of that error. */
export const sizeOf = ({ design, scenario }: Plant): number =>
  10 + design.pvMw + design.batteryMw + design.batteryMwh / scenario.battery.chargeEfficiency;

/** In MW or MWh. `tolerance` is the error allowed in each recorded number. */
export const powerSlackOf = (plant: Plant, tolerance: number): number =>
  tolerance * (sizeOf(plant) + 1 / plant.stepHours);
