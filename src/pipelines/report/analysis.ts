import * as Effect from 'effect/Effect';
import * as Fiber from 'effect/Fiber';
import { RESAMPLED_YEARS } from '../../core/bootstrap.js';
import { persistenceForecast } from '../../core/rollout.js';
import { byChannel, CHANNELS, hoursOf, lengthOf, scalePrices, type Series } from '../../core/series.js';
import { hoursIn, withoutRepeats } from '../../core/stretches.js';
import { trainingPeriodOf, type TrainingPeriod } from '../../core/training-period.js';
import type { Device } from '../../effects/device.js';
import type { SunstackError } from '../../effects/errors.js';
import type { OnnxRuntime } from '../../effects/onnx/runtime.js';
import type { Solver } from '../../effects/solver.js';
import type { DataFile } from '../../effects/tables/data-file.js';
import type { Analysis, ForecastError } from '../../report/analysis.js';
import { openBatcher } from '../batch.js';
import type { Market } from '../options.js';
import type { PolicyChoice } from '../policies.js';
import type { Result } from '../result.js';
import { basisOf, type ScoredFile } from './basis.js';
import { designMapOf } from './design-map.js';
import { riskOf } from './risk.js';
import { playPriceChanges, sensitivityOf } from './sensitivity.js';

function forecastErrorsOf(series: Series, forecast: Float32Array): ForecastError {
  const errorOf = (values: Float64Array, guess: (row: number) => number): number =>
    values.reduce((sum, value, row) => (row === 0 ? sum : sum + Math.abs(value - guess(row))), 0) /
    (values.length - 1);
  return byChannel((channel) => ({
    model: errorOf(series[channel], (row) => forecast[row * CHANNELS.length + CHANNELS.indexOf(channel)]),
    persistence: errorOf(series[channel], (row) =>
      channel === 'pv' ? persistenceForecast(series, row) : series[channel][row - 1],
    ),
  }));
}

export interface Subject {
  readonly result: Result;
  /** One for each of the result's files. Those that were played hold a ledger's columns as their extras. */
  readonly data: readonly DataFile[];
  /** Unless it is a policy that can be played in batches, only costs and finance are worked out. */
  readonly player?: { readonly choice: PolicyChoice; readonly market: Market; readonly device: Device };
  /** With neither this nor a model, the files that the result calls seen stand for the training hours. */
  readonly trainedOn?: readonly TrainingPeriod[];
}

/** An order of the files' own, so that the order in which they were given changes no figure. */
const longestFirst = (a: ScoredFile, b: ScoredFile): number =>
  hoursOf(b.series) - hoursOf(a.series) ||
  a.series.startMs - b.series.startMs ||
  Number(a.scored.sha256 > b.scored.sha256) - Number(a.scored.sha256 < b.scored.sha256);

/** Everything in a report that is not in the ledgers. Where it plays again, activations are at their means. */
export const analyse = ({
  result,
  data,
  player,
  trainedOn: given,
}: Subject): Effect.Effect<Analysis, SunstackError, OnnxRuntime | Solver> =>
  Effect.gen(function* () {
    const { scenario, results } = result;
    const asGiven = data.map((file, index): ScoredFile => ({ ...file, scored: results[index] }));
    const files = asGiven.toSorted(longestFirst);
    const all = files.map(({ series }) => series);
    const card = player?.choice.kind === 'model' ? player.choice.model.card : undefined;
    const trainedOn =
      given ?? card?.trainedOn ?? files.filter(({ scored }) => scored.seenInTraining).map(trainingPeriodOf);

    const basis = yield* basisOf(result, files, trainedOn);
    const main = basis.stretches.reduce((a, b) => (hoursIn(all, [b]) > hoursIn(all, [a]) ? b : a));
    const { basisHours, finance } = basis;
    const financed = { basis: asGiven.indexOf(files[main.series]), basisHours, finance };
    if (player?.choice.kind !== 'model' && player?.choice.kind !== 'constant')
      return { ...financed, sensitivity: sensitivityOf(result, basis) };

    // Always two threads for a long series, so that the figures do not depend on the machine's cores.
    const batcher = yield* openBatcher(player.choice, player.market, {
      device: player.device,
      mostThreads: 2,
      work: RESAMPLED_YEARS * lengthOf(all[0]),
    });
    const courses = yield* Effect.forEach(all, (series) => batcher.courseOf(scalePrices(series, scenario)));
    const distinct = withoutRepeats(all)
      .map((series) => all.indexOf(series))
      .map((file) => ({ ...courses[file], name: files[file].scored.data }));
    // The threads work on these while this one runs the forecaster on changed prices.
    const resampling = yield* Effect.forkScoped(riskOf(batcher, distinct, result));
    const mapping = yield* Effect.forkScoped(designMapOf(batcher, result, card, files, courses));
    const changes = yield* playPriceChanges(batcher, result, basis, all, courses);
    return {
      ...financed,
      sensitivity: sensitivityOf(result, basis, changes),
      risk: yield* Fiber.join(resampling),
      ...(yield* Fiber.join(mapping)),
      forecastErrors:
        card &&
        asGiven
          .map((file) => courses[files.indexOf(file)])
          .map(({ series, forecast }) => forecastErrorsOf(series, forecast as Float32Array)),
    };
  }).pipe(Effect.scoped);
