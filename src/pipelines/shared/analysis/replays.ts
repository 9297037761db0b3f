// Plays a run's policy again for the figures that its ledgers cannot give. None of it waits for the scoring.
import * as Effect from 'effect/Effect';
import { basisStretchesOf, namesIn } from '../../../core/finance/basis.js';
import { designMapOf, mapDesigns } from '../../../core/finance/design-map.js';
import { repricedScenarios, type RepricedRevenue } from '../../../core/finance/sensitivity.js';
import { forecastErrorsOf } from '../../../core/forecasting/forecast-error.js';
import { isInTrainedRange, type ModelCard } from '../../../core/learning/model-card.js';
import { range, sumOver } from '../../../core/math/lists.js';
import type { Design } from '../../../core/plant/design.js';
import type { DesignInScenario } from '../../../core/plant/plant.js';
import type { Analysis } from '../../../core/results/analysis.js';
import { planRisk, type Risk } from '../../../core/risk/profit-range.js';
import {
  PRICE_CHANNELS,
  scalePrices,
  stepHoursOf,
  type NamedSeries,
  type Series,
} from '../../../core/series/series.js';
import { hoursIn, stretchesOf, withoutRepeats, type Stretch } from '../../../core/series/stretches.js';
import { pathFrom, splitBatch, type Batch } from '../../../core/simulation/batch.js';
import type { PreparedSeries } from '../../../core/simulation/prepared-series.js';
import type { SunstackError } from '../../../core/validation/errors.js';
import type { Pending } from '../../../effects/threads/task-queue.js';
import type { Replayer } from '../scoring/replayer.js';
import { longestFirst, trainingHoursOf, type RunSubject } from './analysed-files.js';

/** Halves on any machine, so that no figure can depend on its cores. Smaller parts lose more to calls than they gain. */
const RISK_PARTS = 2;

export interface Replayed extends Pick<Analysis, 'risk' | 'map' | 'mapData' | 'forecastErrors'> {
  readonly repriced: RepricedRevenue;
}

/** A data file's series, with what the policy makes of it at the scenario's prices. */
interface PreparedFile extends NamedSeries {
  readonly seenInTraining: boolean;
  readonly prepared: PreparedSeries;
  /** Where it starts in the table of all the files. */
  readonly firstRow: number;
}

type Queued<Value> = Effect.Effect<Pending<Value>>;

const startEach = <Item, Value>(
  items: readonly Item[],
  start: (item: Item) => Queued<Value>,
): Queued<Value[]> => Effect.map(Effect.forEach(items, start), (pending) => Effect.all(pending));

const thenGive = <From, To>(queued: Queued<From>, change: (value: From) => To): Queued<To> =>
  Effect.map(queued, Effect.map(change));

const summedByPlant = (byStretch: readonly number[][], plants: number): number[] =>
  range(plants).map((plant) => sumOver(byStretch, (usd) => usd[plant]));

/** Each design's operating revenue on one stretch. */
function startRevenues(
  { start: startTask }: Replayer,
  { scenario }: DesignInScenario,
  designs: readonly Design[],
  prepared: PreparedSeries,
  { start, end }: Stretch,
): Queued<number[]> {
  const steps = end - start;
  // Plants on a path with no blocks share each row of context, which is faster.
  const paths = [start === 0 ? {} : pathFrom(start, steps)];
  const batch: Batch = { scenario, steps, paths, plants: designs.map((design) => ({ design, path: 0 })) };
  return thenGive(startTask('play', { prepared, batch }), (earned) =>
    earned.map(({ operating }) => operating),
  );
}

/** Files at another step than the first are left out, and so are those that only repeat others. */
function startRisk(
  replayer: Replayer,
  result: RunSubject['result'],
  files: readonly PreparedFile[],
  whole: PreparedSeries,
): Queued<Risk | undefined> {
  const kept = withoutRepeats(files.map(({ series }) => series));
  const { stepMinutes } = kept[0];
  const used = kept
    .filter((series) => series.stepMinutes === stepMinutes)
    .map((series) => files.find((file) => file.series === series) as PreparedFile);
  const plan = planRisk(
    result,
    used,
    result.seed,
    used.map(({ firstRow }) => firstRow),
  );
  if (plan === undefined) return Effect.succeed(Effect.succeed(undefined));
  const prepared = { ...whole, series: { ...whole.series, stepMinutes } };
  return thenGive(
    startEach(splitBatch(plan.batch, plan.batch.plants.length, RISK_PARTS), (batch) =>
      replayer.start('play', { prepared, batch }),
    ),
    (byPart) => plan.riskFrom(byPart.flat()),
  );
}

/** The map is of the files that the design was chosen by: those seen in training, or else all. */
function startDesignMap(
  replayer: Replayer,
  result: DesignInScenario,
  files: readonly PreparedFile[],
  card: ModelCard | undefined,
): Queued<Pick<Analysis, 'map' | 'mapData'>> {
  const seen = files.filter(({ seenInTraining }) => seenInTraining);
  const mapped = seen.length > 0 ? seen : files;
  const all = mapped.map(({ series }) => series);
  const stretches = stretchesOf(all);
  const designs = mapDesigns(result);
  const isTrainedFor = (design: Design): boolean =>
    card === undefined || isInTrainedRange(card, result.scenario, design);
  return thenGive(
    startEach(stretches, (stretch) =>
      startRevenues(replayer, result, designs, mapped[stretch.series].prepared, stretch),
    ),
    (byStretch) => ({
      map: designMapOf(
        result,
        summedByPlant(byStretch, designs.length),
        hoursIn(all, stretches),
        isTrainedFor,
      ),
      mapData: namesIn(mapped, stretches),
    }),
  );
}

const haveSamePrices = (one: Series, other: Series): boolean =>
  PRICE_CHANNELS.every((channel) => one[channel].every((price, row) => price === other[channel][row]));

/** Operating revenue on one stretch at the scenario's prices, and then at each of `repriced`. */
function startRepricedStretch(
  replayer: Replayer,
  result: DesignInScenario,
  unchanged: PreparedSeries,
  repriced: readonly Series[],
  stretch: Stretch,
): Queued<number[]> {
  const { design, scenario } = result;
  if (!('values' in unchanged.policyInput)) {
    const startOn = (series: Series): Queued<number[]> =>
      startRevenues(replayer, result, [design], { ...unchanged, series }, stretch);
    return thenGive(startEach([unchanged.series, ...repriced], startOn), (revenues) => revenues.flat());
  }
  // Prices of 0, as in a market without services, stay as they are, and need no forecasts of their own.
  const changed = repriced.filter((series) => !haveSamePrices(series, unchanged.series));
  const places = repriced.map((series) => 1 + changed.indexOf(series));
  const plant = { design, scenario, stepHours: stepHoursOf(unchanged.series) };
  return thenGive(
    replayer.start('reprice', {
      plant,
      unchanged,
      repriced: changed,
      start: stretch.start,
      end: stretch.end,
    }),
    (usd) => [0, ...places].map((place) => usd[place]),
  );
}

function startRepriced(
  replayer: Replayer,
  result: DesignInScenario,
  files: readonly PreparedFile[],
  stretches: readonly Stretch[],
): Queued<RepricedRevenue> {
  const scenarios = repricedScenarios(result.scenario);
  const versions = new Map(
    [...new Set(stretches.map(({ series }) => series))].map((file) => [
      file,
      scenarios.map((each) => scalePrices(files[file].series, each)),
    ]),
  );
  const startOn = (stretch: Stretch): Queued<number[]> =>
    startRepricedStretch(
      replayer,
      result,
      files[stretch.series].prepared,
      versions.get(stretch.series) as Series[],
      stretch,
    );
  return thenGive(startEach(stretches, startOn), (byStretch) => {
    const [unchangedUsd, ...repricedUsd] = summedByPlant(byStretch, 1 + scenarios.length);
    return { unchangedUsd, repricedUsd };
  });
}

/** Queues every replay. Activations are at their means. */
export const startReplays = (
  replayer: Replayer,
  subject: RunSubject,
): Effect.Effect<Pending<Replayed>, SunstackError> =>
  Effect.gen(function* () {
    const { result, data, played } = subject;
    const card = played?.choice.kind === 'model' ? played.choice.model.card : undefined;
    const { whole, firstRows, byFile } = yield* replayer.table;
    const files = longestFirst(subject).map((place) => ({
      name: result.results[place].data,
      series: data[place].series,
      seenInTraining: result.results[place].seenInTraining,
      prepared: byFile[place],
      firstRow: firstRows[place],
    }));
    const { stretches } = basisStretchesOf(
      files.map(({ series }) => series),
      trainingHoursOf(subject),
    );

    const repricing = yield* startRepriced(replayer, result, files, stretches);
    const resampling = yield* startRisk(replayer, result, files, whole);
    const mapping = yield* startDesignMap(replayer, result, files, card);
    return Effect.gen(function* () {
      const forecastErrors =
        card && byFile.map(({ series, forecast }) => forecastErrorsOf(series, forecast as Float32Array));
      return { repriced: yield* repricing, risk: yield* resampling, ...(yield* mapping), forecastErrors };
    });
  });
