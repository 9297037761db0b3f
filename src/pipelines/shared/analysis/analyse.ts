import * as Effect from 'effect/Effect';
import * as Fiber from 'effect/Fiber';
import {
  basisOf,
  financeOn,
  type Basis,
  type BoundUsdOn,
  type ScoredSeries,
} from '../../../core/finance/basis.js';
import type { ProjectFinance } from '../../../core/finance/project.js';
import { sensitivityOf } from '../../../core/finance/sensitivity.js';
import { forecastErrorsOf } from '../../../core/forecasting/forecast-error.js';
import { range } from '../../../core/math/lists.js';
import { boundUsdOn } from '../../../core/planning/foresight.js';
import type { PvBacking } from '../../../core/planning/operation.js';
import type { Analysis } from '../../../core/results/analysis.js';
import type { Result } from '../../../core/results/result.js';
import { RESAMPLED_YEARS } from '../../../core/risk/resampled-years.js';
import { trainingPeriodOf, type TrainingPeriod } from '../../../core/seen-hours/training-period.js';
import { hoursOf, lengthOf, scalePrices } from '../../../core/series/series.js';
import { hoursIn } from '../../../core/series/stretches.js';
import type { SunstackError } from '../../../core/validation/errors.js';
import type { OnnxRuntime } from '../../../effects/onnx/runtime.js';
import { runWithPauses } from '../../../effects/pausing.js';
import { Solver } from '../../../effects/solver.js';
import type { DataFile } from '../../../tables/data-file/data-file.js';
import type { PolicyInMarket } from '../policies/choice.js';
import { openBatchPlayer, playsInBatches } from '../scoring/batch-player.js';
import { replayDesignMap, replayRepriced, replayRisk } from './replays.js';

export interface AnalysisInputs {
  readonly result: Result;
  /** One for each of the result's files. Those that were played hold a ledger's columns as their extras. */
  readonly data: readonly DataFile[];
  /** Unless it is a policy that can be played in batches, only costs and finance are worked out. */
  readonly played?: PolicyInMarket;
  /** With neither this nor a model, the files that the result calls seen stand for the training hours. */
  readonly trainedOn?: readonly TrainingPeriod[];
}

/** The places of the files in an order of their own, so that the order in which they were given changes no figure. */
const longestFirst = ({ result: { results }, data }: AnalysisInputs): number[] =>
  range(data.length).sort(
    (a, b) =>
      hoursOf(data[b].series) - hoursOf(data[a].series) ||
      data[a].series.startMs - data[b].series.startMs ||
      Number(results[a].sha256 > results[b].sha256) - Number(results[a].sha256 < results[b].sha256),
  );

/** Where it plays the policy again, activations are at their means. */
export const analyse = (
  inputs: AnalysisInputs,
): Effect.Effect<Analysis, SunstackError, OnnxRuntime | Solver> =>
  Effect.gen(function* () {
    const { result, data, played } = inputs;
    const { scenario, results } = result;
    const order = longestFirst(inputs);
    const files = order.map((place) => ({
      name: results[place].data,
      series: data[place].series,
      operatingUsd: results[place].period.operating,
      ledgerUsd: data[place].extras.operating_usd,
      seenInTraining: results[place].seenInTraining,
    }));
    const card = played?.choice.kind === 'model' ? played.choice.model.card : undefined;
    const trainedOn =
      inputs.trainedOn ??
      card?.trainedOn ??
      order.filter((place) => results[place].seenInTraining).map((place) => trainingPeriodOf(data[place]));

    const { basis, finance } = yield* financeOf(result, files, trainedOn);
    const all = files.map(({ series }) => series);
    const longest = basis.stretches.reduce((a, b) => (hoursIn(all, [b]) > hoursIn(all, [a]) ? b : a));
    const financed = { basis: order[longest.series], basisHours: basis.basisHours, finance };
    if (played === undefined || !playsInBatches(played.choice))
      return { ...financed, sensitivity: sensitivityOf(result, basis) };

    // Always two threads for a long series, so that the figures do not depend on the machine's cores.
    const player = yield* openBatchPlayer(played, {
      mostThreads: 2,
      work: RESAMPLED_YEARS * lengthOf(all[0]),
    });
    const preparedFiles = yield* Effect.forEach(files, (file) =>
      Effect.map(player.prepare(scalePrices(file.series, scenario)), (prepared) => ({ ...file, prepared })),
    );
    // The threads work on these while this one runs the forecaster on changed prices.
    const resampling = yield* Effect.forkScoped(replayRisk(player, result, preparedFiles));
    const mapping = yield* Effect.forkScoped(replayDesignMap(player, result, preparedFiles, card));
    const replayed = yield* replayRepriced(player, result, preparedFiles, basis);

    return {
      ...financed,
      sensitivity: sensitivityOf(result, basis, replayed),
      risk: yield* Fiber.join(resampling),
      ...(yield* Fiber.join(mapping)),
      forecastErrors:
        card &&
        data.map((_, place) => {
          const { series, forecast } = preparedFiles[order.indexOf(place)].prepared;
          return forecastErrorsOf(series, forecast as Float32Array);
        }),
    };
  }).pipe(Effect.scoped);

const financeOf = (
  result: Result,
  files: readonly ScoredSeries[],
  trainedOn: readonly TrainingPeriod[],
): Effect.Effect<{ basis: Basis; finance: ProjectFinance }, SunstackError, Solver> =>
  Effect.gen(function* () {
    const { solve } = yield* (yield* Solver).open;
    const boundWith = (pvBacking: PvBacking): BoundUsdOn =>
      boundUsdOn(result.scenario, files, pvBacking, solve);
    const basis = yield* runWithPauses(
      basisOf(result, files, trainedOn, boundWith(result.policy.pvBacking ?? 'all')),
    );
    return { basis, finance: yield* runWithPauses(financeOn(result, basis, boundWith('all'))) };
  }).pipe(Effect.scoped);
