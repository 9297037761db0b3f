import type { Risk } from '../../core/risk/profit-range.js';
import { HOURS_PER_YEAR } from '../../core/series/time.js';
import type { DataLabel } from './data-files.js';

/** Lenders name a case by the share of years that beat it, so their P90 is our 10th percentile. */
export const RISK_CASES = [
  { field: 'p10', label: 'P90, the low case', meaning: 'nine years in ten earn more' },
  { field: 'p50', label: 'P50, the middle case', meaning: 'half of the years earn more' },
  { field: 'p90', label: 'P10, the high case', meaning: 'one year in ten earns more' },
] as const;

/** A result stored by Sunstack 0.1 has no count, so its files' hours stand in. */
export const realYearsOf = ({ realYears }: Risk, files: readonly DataLabel[]): number =>
  realYears ?? Math.max(1, Math.floor(files.reduce((sum, { hours }) => sum + hours, 0) / HOURS_PER_YEAR));

/** With fewer real years than this, a tenth of the range is less than one of them. */
const ENOUGH_YEARS = 10;

export function riskWarning(realYears: number): string | undefined {
  if (realYears >= ENOUGH_YEARS) return undefined;
  return realYears === 1
    ? 'This range comes from one year of data, so it shows only how weeks differ. Real years differ far more.'
    : `This range comes from only ${realYears} years of data. The next may well fall outside it, and P50 may lie in a gap between them.`;
}
