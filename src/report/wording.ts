import type { Design } from '../core/plant/design.js';
import type { Analysis } from '../core/results/analysis.js';
import { dollars, whole } from '../core/results/figures.js';
import type { Risk } from '../core/risk/profit-range.js';
import type { Scenario } from '../core/scenario/scenario.js';
import { HOURS_PER_YEAR } from '../core/series/time.js';

export const describeDesign = ({ pvMw, batteryMw, batteryMwh }: Design): string =>
  `${pvMw} MW of PV, with a battery of ${batteryMw} MW / ${batteryMwh} MWh`;

export const describeConnection = ({ connection: { exportLimitMw, importLimitMw } }: Scenario): string =>
  `a ${exportLimitMw} MW connection${importLimitMw === exportLimitMw ? '' : importLimitMw === 0 ? ' that cannot import' : ` that imports up to ${importLimitMw} MW`}`;

/** All that is needed to name a file's hours, in a run, a sweep or a study. */
export interface Hours {
  readonly data: string;
  readonly hours: number;
  readonly seenInTraining: boolean;
  readonly seenShare?: number;
  readonly synthetic: boolean;
}

/** Such as `seen`, `unseen` or `48% seen`. Rounding never makes a part look like none or all. */
export function describeSeen({ seenInTraining, seenShare = Number(seenInTraining) }: Hours): string {
  if (seenShare === 0 || seenShare === 1) return seenShare === 1 ? 'seen' : 'unseen';
  return `${seenShare > 0.99 ? 'over 99' : Number((100 * seenShare).toPrecision(2))}% seen`;
}

export const describeHours = (hours: Hours): string =>
  `${hours.data} (${hours.synthetic ? 'synthetic, ' : ''}${describeSeen(hours)})`;

/** Names files by their labels in a result, such as the ones behind a map. */
export const describeFiles = (files: readonly Hours[], names: readonly string[]): string =>
  names.map((name) => describeHours(files.find(({ data }) => data === name) as Hours)).join(' and ');

export function describeBasis(files: readonly Hours[], { basis, basisHours }: Analysis): string {
  if (basisHours === undefined) return describeHours(files[basis]);
  const { data, hours, seenInTraining } = basisHours;
  const named = describeFiles(files, data);
  return data.length === 1 && hours === files[basis].hours
    ? named
    : `the ${whole(hours)} ${seenInTraining ? '' : 'unseen '}hours in ${named}`;
}

/** The place of the file that says most about new years: the longest unseen one, or else the longest. */
export function headlineFileIndex(files: readonly Hours[]): number {
  const [best] = files.toSorted(
    (a, b) =>
      Number(a.seenInTraining) - Number(b.seenInTraining) || b.hours - a.hours || (a.data < b.data ? 1 : -1),
  );
  return files.indexOf(best);
}

/** A warning for when no file is unseen. */
export function seenWarning(files: readonly Hours[]): string | undefined {
  if (files.length === 0 || !files.every(({ seenInTraining }) => seenInTraining)) return undefined;
  return files.every((each) => describeSeen(each) === 'seen')
    ? 'Every hour here was seen in training, so new years may earn less.'
    : 'Every file here holds hours seen in training, so new years may earn less.';
}

/** Lenders name a case by the share of years that beat it, so their P90 is our 10th percentile. */
export const RISK_CASES = [
  { field: 'p10', label: 'P90, the low case', meaning: 'nine years in ten earn more' },
  { field: 'p50', label: 'P50, the middle case', meaning: 'half of the years earn more' },
  { field: 'p90', label: 'P10, the high case', meaning: 'one year in ten earns more' },
] as const;

/** A result stored by Sunstack 0.1 has no count, so its files' hours stand in. */
export const realYearsOf = ({ realYears }: Risk, files: readonly Hours[]): number =>
  realYears ?? Math.max(1, Math.floor(files.reduce((sum, { hours }) => sum + hours, 0) / HOURS_PER_YEAR));

/** With fewer real years than this, a tenth of the range is less than one of them. */
const ENOUGH_YEARS = 10;

export function riskWarning(realYears: number): string | undefined {
  if (realYears >= ENOUGH_YEARS) return undefined;
  return realYears === 1
    ? 'This range comes from one year of data, so it shows only how weeks differ. Real years differ far more.'
    : `This range comes from only ${realYears} years of data. The next may well fall outside it, and P50 may lie in a gap between them.`;
}

/** Whether a sized plant's battery paid for itself on one file, in a sentence. */
export function batteryVerdict(
  hours: Hours,
  {
    design,
    batteryGain,
    batteryPaidForItself,
  }: { design: Design; batteryGain: number; batteryPaidForItself: boolean | null },
): string {
  const rival =
    design.pvMw > 0
      ? `the best solar-only plant (${design.pvMw} MW)`
      : 'building nothing, which beats every solar-only plant within the sizing limits';
  const verdict =
    batteryPaidForItself === null
      ? 'no battery was chosen'
      : `the battery ${batteryPaidForItself ? 'paid' : 'did not pay'} for itself`;
  return `On ${describeHours(hours)} ${verdict}: this plant nets ${dollars(Math.abs(batteryGain))} a year ${batteryGain < 0 ? 'less' : 'more'} than ${rival}.`;
}

/** `size` and `train` choose the constant action on the training hours, and `evaluate` on each file itself. */
export const describeConstant = (command: string): string =>
  command === 'evaluate' ? 'Constant policy, chosen with hindsight' : 'Constant policy';

export const seedCount = (seeds: readonly number[]): string =>
  seeds.length === 1 ? '1 seed' : `median and range over ${seeds.length} seeds`;

export const CONTENDERS = {
  solar: 'Solar, no battery or services',
  constant: 'Best constant, in hindsight',
  mpc: 'MPC',
  policy: 'This policy',
  bound: 'Bound, with perfect foresight',
} as const;
