// Plays a run's policy again for the figures that its ledgers cannot give. None of it waits for the scoring.
import * as Effect from 'effect/Effect';
import { basisStretchesOf, namesIn } from '../../../core/finance/basis.js';
import { designMapOf, mapDesigns } from '../../../core/finance/design-map.js';
import { repricedScenarios, type RepricedRevenue } from '../../../core/finance/sensitivity.js';
import { forecastErrorsOf } from '../../../core/forecasting/forecast-error.js';
import { isInTrainedRange, type ModelCard } from '../../../core/learning/model-card.js';
import { sumMoney, type Money } from '../../../core/market/money.js';
import { range, sumOver } from '../../../core/math/lists.js';
import type { Design } from '../../../core/plant/design.js';
import type { DesignInScenario } from '../../../core/plant/plant.js';
import type { Analysis } from '../../../core/results/analysis.js';
import { filesToResample, planRisk, type Risk } from '../../../core/risk/profit-range.js';
import {
  PRICE_CHANNELS,
  scalePrices,
  stepHoursOf,
  type NamedSeries,
  type Series,
} from '../../../core/series/series.js';
import { hoursIn, stretchesOf, type Stretch } from '../../../core/series/stretches.js';
import { batchOnRows, splitBatch } from '../../../core/simulation/batch.js';
import type { SunstackError } from '../../../core/validation/errors.js';
import type { Playable } from '../../../effects/onnx/play-either.js';
import type { ForecastTable } from '../../../effects/replays/forecast-table.js';
import type { Pending } from '../../../effects/threads/task-queue.js';
import type { HourAheadReplayer, Replayer, StartTask, TradingReplayer } from '../scoring/replayer.js';
import { longestFirst, trainingHoursOf, type RunSubject } from './analysed-files.js';

/** Halves on any machine, so that no figure can depend on its cores. Smaller parts lose more to calls than they gain. */
const RISK_PARTS = 2;

export interface Replayed extends Pick<Analysis, 'risk' | 'map' | 'mapData' | 'forecastErrors'> {
  readonly repriced: RepricedRevenue;
}

/** A data file's series, with what the policy makes of it at the scenario's prices. */
interface PreparedFile extends NamedSeries {
  readonly seenInTraining: boolean;
  readonly prepared: Playable;
  /** Its place among the run's files. */
  readonly place: number;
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

/** What each design earns on one stretch. */
const startRevenues = (
  start: StartTask,
  { scenario }: DesignInScenario,
  designs: readonly Design[],
  prepared: Playable,
  stretch: Stretch,
): Queued<Money[]> => start('play', { prepared, batch: batchOnRows(scenario, designs, stretch) });

function startRisk(
  start: StartTask,
  result: RunSubject['result'],
  files: readonly PreparedFile[],
  { whole, firstRows }: ForecastTable,
): Queued<Risk | undefined> {
  const used = filesToResample(files);
  const plan = planRisk(
    result,
    used,
    result.seed,
    used.map(({ place }) => firstRows[place]),
  );
  if (plan === undefined) return Effect.succeed(Effect.succeed(undefined));
  const prepared = { ...whole, series: { ...whole.series, stepMinutes: used[0].series.stepMinutes } };
  return thenGive(
    startEach(splitBatch(plan.batch, plan.batch.plants.length, RISK_PARTS), (batch) =>
      start('play', { prepared, batch }),
    ),
    (byPart) => plan.riskFrom(byPart.flat()),
  );
}

/** The map is of the files that the design was chosen by: those seen in training, or else all. */
function startDesignMap(
  start: StartTask,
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
      startRevenues(start, result, designs, mapped[stretch.series].prepared, stretch),
    ),
    (byStretch) => ({
      map: designMapOf(
        result,
        designs.map((_, plant) => sumMoney(byStretch.map((periods) => periods[plant]))),
        hoursIn(all, stretches),
        isTrainedFor,
      ),
      mapData: namesIn(mapped, stretches),
    }),
  );
}

const haveSamePrices = (one: Series, other: Series): boolean =>
  [...PRICE_CHANNELS, 'energyRt' as const].every(
    (channel) => one[channel]?.every((price, row) => price === other[channel]?.[row]) ?? true,
  );

/** Prices of 0, as in a market without services, stay as they are, and need not be played again. */
function startWhereChanged(
  unchanged: Series,
  repriced: readonly Series[],
  startOn: (changed: readonly Series[]) => Queued<number[]>,
): Queued<number[]> {
  const changed = repriced.filter((series) => !haveSamePrices(series, unchanged));
  const places = repriced.map((series) => 1 + changed.indexOf(series));
  return thenGive(startOn(changed), (usd) => [0, ...places].map((place) => usd[place]));
}

/** Operating revenue on one stretch at the scenario's prices, and then at each of `repriced`. */
function startRepricedStretch(
  start: StartTask,
  result: DesignInScenario,
  unchanged: Playable,
  repriced: readonly Series[],
  stretch: Stretch,
): Queued<number[]> {
  const { design, scenario } = result;
  const plant = { design, scenario, stepHours: stepHoursOf(unchanged.series) };
  const rows = { start: stretch.start, end: stretch.end };
  if ('contexts' in unchanged)
    return startWhereChanged(unchanged.series, repriced, (changed) =>
      start('repriceTrading', { plant, unchanged, repriced: changed, ...rows }),
    );
  if ('policyInput' in unchanged && 'values' in unchanged.policyInput)
    return startWhereChanged(unchanged.series, repriced, (changed) =>
      start('reprice', { plant, unchanged, repriced: changed, ...rows }),
    );
  // What a constant policy sees does not depend on prices.
  const startOn = (series: Series): Queued<Money[]> =>
    startRevenues(start, result, [design], { ...unchanged, series }, stretch);
  return thenGive(startEach([unchanged.series, ...repriced], startOn), (periods) =>
    periods.flat().map(({ operating }) => operating),
  );
}

function startRepriced(
  start: StartTask,
  subject: RunSubject,
  files: readonly PreparedFile[],
): Queued<RepricedRevenue> {
  const { result } = subject;
  const { stretches } = basisStretchesOf(
    files.map(({ series }) => series),
    trainingHoursOf(subject),
  );
  const scenarios = repricedScenarios(result.scenario);
  const versions = new Map(
    [...new Set(stretches.map(({ series }) => series))].map((file) => [
      file,
      scenarios.map((each) => scalePrices(files[file].series, each)),
    ]),
  );
  const startOn = (stretch: Stretch): Queued<number[]> =>
    startRepricedStretch(
      start,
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

const filesOf = (subject: RunSubject, byFile: readonly Playable[]): PreparedFile[] =>
  longestFirst(subject).map((place) => ({
    name: subject.result.results[place].data,
    series: subject.data[place].series,
    seenInTraining: subject.result.results[place].seenInTraining,
    prepared: byFile[place],
    place,
  }));

const cardOf = ({ played }: RunSubject): ModelCard | undefined =>
  played?.choice.kind === 'model' ? played.choice.model.card : undefined;

const startHourAheadReplays = (
  { start, table }: HourAheadReplayer,
  subject: RunSubject,
): Effect.Effect<Pending<Replayed>, SunstackError> =>
  Effect.gen(function* () {
    const [filled, card] = [yield* table, cardOf(subject)];
    const files = filesOf(subject, filled.byFile);
    const repricing = yield* startRepriced(start, subject, files);
    const resampling = yield* startRisk(start, subject.result, files, filled);
    const mapping = yield* startDesignMap(start, subject.result, files, card);
    return Effect.gen(function* () {
      const forecastErrors =
        card &&
        filled.byFile.map(({ series, forecast }) => forecastErrorsOf(series, forecast as Float32Array));
      return { repriced: yield* repricing, risk: yield* resampling, ...(yield* mapping), forecastErrors };
    });
  });

/** This market's resampled years come from the ledgers, and its models have no forecaster to judge. */
const startTradingReplays = ({ start, traded }: TradingReplayer, subject: RunSubject): Queued<Replayed> =>
  Effect.gen(function* () {
    const files = filesOf(subject, traded);
    const repricing = yield* startRepriced(start, subject, files);
    const mapping = yield* startDesignMap(start, subject.result, files, cardOf(subject));
    return Effect.zipWith(repricing, mapping, (repriced, mapped) => ({ repriced, ...mapped }));
  });

/** Queues every replay. Activations are at their means. */
export const startReplays = (
  replayer: Replayer,
  subject: RunSubject,
): Effect.Effect<Pending<Replayed>, SunstackError> =>
  'traded' in replayer ? startTradingReplays(replayer, subject) : startHourAheadReplays(replayer, subject);
