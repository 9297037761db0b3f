// Plays a run's policy again, in batches, for the figures that its ledgers cannot give.
import * as Effect from 'effect/Effect';
import { namesIn, type Basis, type ScoredSeries } from '../../../core/finance/basis.js';
import { designMapOf, mapDesigns } from '../../../core/finance/design-map.js';
import { repricedScenarios, type RepricedRevenue } from '../../../core/finance/sensitivity.js';
import { isInTrainedRange, type ModelCard } from '../../../core/learning/model-card.js';
import { repeat } from '../../../core/math/lists.js';
import type { Design } from '../../../core/plant/design.js';
import type { Analysis } from '../../../core/results/analysis.js';
import type { Result } from '../../../core/results/result.js';
import { planRisk, type Risk } from '../../../core/risk/profit-range.js';
import type { Scenario } from '../../../core/scenario/scenario.js';
import { scalePrices } from '../../../core/series/series.js';
import { hoursIn, stretchesOf, withoutRepeats, type Stretch } from '../../../core/series/stretches.js';
import { pathFrom, type Batch } from '../../../core/simulation/batch.js';
import { firstRowsOf, joinPrepared, type PreparedSeries } from '../../../core/simulation/prepared-series.js';
import type { SunstackError } from '../../../core/validation/errors.js';
import type { BatchPlayer } from '../scoring/batch-player.js';

/** A data file's series, with what the policy makes of it at the scenario's prices. */
export interface PreparedFile extends ScoredSeries {
  readonly seenInTraining: boolean;
  readonly prepared: PreparedSeries;
}

/**
 * Each plant's operating revenue over all the stretches. `versionsOf` gives versions of one file, which are played
 * together, and a plant's `path` is the place of the version that it plays.
 */
const revenuesOver = (
  player: BatchPlayer,
  scenario: Scenario,
  stretches: readonly Stretch[],
  versionsOf: (file: number) => Effect.Effect<readonly PreparedSeries[], SunstackError>,
  plants: Batch['plants'],
): Effect.Effect<number[], SunstackError> =>
  Effect.reduce(stretches, repeat(0, plants.length), (sums, { series, start, end }) =>
    Effect.gen(function* () {
      const versions = yield* versionsOf(series);
      const steps = end - start;
      // Plants on a path with no blocks share each row of context, which is faster.
      const paths =
        versions.length === 1 && start === 0
          ? [{}]
          : firstRowsOf(versions.map((each) => each.series)).map((row) => pathFrom(row + start, steps));
      const earned = yield* player.play(joinPrepared(versions), { scenario, steps, paths, plants });
      return sums.map((usd, index) => usd + earned[index].operating);
    }),
  );

/** Files at another step than the first are left out, and so are those that only repeat others. */
export const replayRisk = (
  player: BatchPlayer,
  result: Result,
  files: readonly PreparedFile[],
): Effect.Effect<Risk | undefined, SunstackError> =>
  Effect.gen(function* () {
    const kept = withoutRepeats(files.map(({ series }) => series));
    const used = kept
      .filter(({ stepMinutes }) => stepMinutes === kept[0].stepMinutes)
      .map((series) => files.find((file) => file.series === series) as PreparedFile);
    const plan = planRisk(result, used, result.seed);
    return (
      plan &&
      plan.riskFrom(yield* player.play(joinPrepared(used.map(({ prepared }) => prepared)), plan.batch))
    );
  });

/** The map is of the files that the design was chosen by: those seen in training, or else all. */
export const replayDesignMap = (
  player: BatchPlayer,
  result: Result,
  files: readonly PreparedFile[],
  card: ModelCard | undefined,
): Effect.Effect<Pick<Analysis, 'map' | 'mapData'>, SunstackError> =>
  Effect.gen(function* () {
    const seen = files.filter(({ seenInTraining }) => seenInTraining);
    const mapped = seen.length > 0 ? seen : files;
    const all = mapped.map(({ series }) => series);
    const stretches = stretchesOf(all);
    const operatingUsd = yield* revenuesOver(
      player,
      result.scenario,
      stretches,
      (file) => Effect.succeed([mapped[file].prepared]),
      mapDesigns(result).map((design) => ({ design, path: 0 })),
    );
    const isTrainedFor = (design: Design): boolean =>
      card === undefined || isInTrainedRange(card, result.scenario, design);
    return {
      map: designMapOf(result, operatingUsd, hoursIn(all, stretches), isTrainedFor),
      mapData: namesIn(mapped, stretches),
    };
  });

export const replayRepriced = (
  player: BatchPlayer,
  { design, scenario }: Result,
  files: readonly PreparedFile[],
  { stretches }: Basis,
): Effect.Effect<RepricedRevenue, SunstackError> =>
  Effect.gen(function* () {
    const repriced = repricedScenarios(scenario);
    const versionsOf = (file: number): Effect.Effect<PreparedSeries[], SunstackError> =>
      Effect.forEach(repriced, (each) => player.prepare(scalePrices(files[file].series, each))).pipe(
        Effect.map((others) => [files[file].prepared, ...others]),
      );
    const plants = [scenario, ...repriced].map((_, path) => ({ design, path }));
    const [unchangedUsd, ...repricedUsd] = yield* revenuesOver(
      player,
      scenario,
      stretches,
      versionsOf,
      plants,
    );
    return { unchangedUsd, repricedUsd };
  });
