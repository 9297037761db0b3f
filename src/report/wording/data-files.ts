import type { Analysis } from '../../core/results/analysis.js';
import { whole } from '../../core/results/figures.js';

/** What is needed to label a data file, in a run, a sweep or a study. */
export interface DataLabel {
  readonly data: string;
  readonly hours: number;
  readonly seenInTraining: boolean;
  readonly seenShare?: number;
  readonly synthetic: boolean;
}

/** Such as `seen`, `unseen` or `48% seen`. Rounding never makes a part look like none or all. */
export function describeSeen({ seenInTraining, seenShare = Number(seenInTraining) }: DataLabel): string {
  if (seenShare === 0 || seenShare === 1) return seenShare === 1 ? 'seen' : 'unseen';
  return `${seenShare > 0.99 ? 'over 99' : Number((100 * seenShare).toPrecision(2))}% seen`;
}

export const describeHours = (hours: DataLabel): string =>
  `${hours.data} (${hours.synthetic ? 'synthetic, ' : ''}${describeSeen(hours)})`;

/** Names files by their labels in a result, such as the ones behind a map. */
export const describeFiles = (files: readonly DataLabel[], names: readonly string[]): string =>
  names.map((name) => describeHours(files.find(({ data }) => data === name) as DataLabel)).join(' and ');

export function describeBasis(files: readonly DataLabel[], { basis, basisHours }: Analysis): string {
  if (basisHours === undefined) return describeHours(files[basis]);
  const { data, hours, seenInTraining } = basisHours;
  const named = describeFiles(files, data);
  return data.length === 1 && hours === files[basis].hours
    ? named
    : `the ${whole(hours)} ${seenInTraining ? '' : 'unseen '}hours in ${named}`;
}

/** The place of the file that says most about new years: the longest unseen one, or else the longest. */
export function headlineFileIndex(files: readonly DataLabel[]): number {
  const [best] = files.toSorted(
    (a, b) =>
      Number(a.seenInTraining) - Number(b.seenInTraining) || b.hours - a.hours || (a.data < b.data ? 1 : -1),
  );
  return files.indexOf(best);
}

/** A warning for when no file is unseen. */
export function seenWarning(files: readonly DataLabel[]): string | undefined {
  if (files.length === 0 || !files.every(({ seenInTraining }) => seenInTraining)) return undefined;
  return files.every((each) => describeSeen(each) === 'seen')
    ? 'Every hour here was seen in training, so new years may earn less.'
    : 'Every file here holds hours seen in training, so new years may earn less.';
}
