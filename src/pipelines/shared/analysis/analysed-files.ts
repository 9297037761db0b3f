import type { ModelCard } from '../../../core/learning/model-card.js';
import { range } from '../../../core/math/lists.js';
import type { DesignInScenario } from '../../../core/plant/plant.js';
import type { DataDescription } from '../../../core/results/data-description.js';
import { trainingPeriodOf, type TrainingPeriod } from '../../../core/seen-hours/training-period.js';
import { hoursOf } from '../../../core/series/series.js';
import type { DataFile } from '../../../tables/data-file/data-file.js';
import type { PolicyInMarket } from '../policies/choice.js';

/** What is known of a run before its files have been scored. */
export interface RunSubject {
  readonly result: DesignInScenario & { readonly seed: number; readonly results: readonly DataDescription[] };
  /** One for each of the result's files. Those that were played hold a ledger's columns as their extras. */
  readonly data: readonly DataFile[];
  /** Unless it is a policy that can be played in batches, only costs and finance are worked out. */
  readonly played?: PolicyInMarket;
  /** With neither this nor a model, the files that the result calls seen stand for the training hours. */
  readonly trainedOn?: readonly TrainingPeriod[];
}

/** The places of the files in an order of their own, so that the order in which they were given changes no figure. */
export const longestFirst = ({ result: { results }, data }: RunSubject): number[] =>
  range(data.length).sort(
    (a, b) =>
      hoursOf(data[b].series) - hoursOf(data[a].series) ||
      data[a].series.startMs - data[b].series.startMs ||
      Number(results[a].sha256 > results[b].sha256) - Number(results[a].sha256 < results[b].sha256),
  );

export const cardOf = ({ played }: RunSubject): ModelCard | undefined =>
  played?.choice.kind === 'model' ? played.choice.model.card : undefined;

export function trainingHoursOf(subject: RunSubject): readonly TrainingPeriod[] {
  const { result, data, played, trainedOn } = subject;
  if (trainedOn !== undefined) return trainedOn;
  if (played?.choice.kind === 'model') return played.choice.model.card.trainedOn;
  return longestFirst(subject)
    .filter((place) => result.results[place].seenInTraining)
    .map((place) => trainingPeriodOf(data[place]));
}
