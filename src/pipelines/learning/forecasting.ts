import * as Effect from 'effect/Effect';
import type { ContextKind } from '../../core/learning/forecaster.js';
import { range } from '../../core/learning/ops.js';
import { typicalDayOf, type TypicalDay } from '../../core/learning/past.js';
import { varySeries } from '../../core/learning/variation.js';
import { seededRandom } from '../../core/random.js';
import { lengthOf, type Series } from '../../core/series.js';
import { attempt, type SunstackError } from '../../effects/errors.js';
import { meterOf, type Progress } from '../../effects/progress.js';
import type { Trainer } from '../../effects/tensorflow/service.js';
import type { Copies, EncodedSeries, Market } from '../../effects/tensorflow/training-data.js';
import { sumOver, type Keep, type Lesson, type SharedState } from './lesson.js';

const ROWS_OF_ALL_COPIES = 100_000;
const MAX_COPIES = 32;
const LOSS_EVERY = 20;

/** Costs are rough milliseconds. Only their ratios matter, for the estimate of time left. */
const COST_PER_ROW = 0.04;

/** Does one piece of work, and counts its cost towards the whole. */
export type Step = <T>(stage: string, cost: number, work: () => T) => Effect.Effect<T, SunstackError>;

/** The series that each varied copy is made from. */
function variedSources({ series, settings: { variation, pathwise, forecaster } }: Lesson): Series[] {
  if (variation.share === 0 || variation.strength === 0) return [];
  // A short run has no time to meet many copies.
  const updates = Math.min(pathwise.updates, 3 * forecaster.updates);
  const wanted = Math.min(MAX_COPIES, ROWS_OF_ALL_COPIES / sumOver(series, lengthOf), updates / 20);
  return range(Math.max(2, Math.floor(wanted)) - 1).flatMap(() => series);
}

export interface Forecasting<State> {
  readonly state: State;
  readonly typicalDay: TypicalDay;
  readonly markets: Copies<Market>;
  readonly step: Step;
}

export interface PolicyPlan {
  readonly contextKind: ContextKind;
  /** The cost of training the policy, and the part of it that an earlier run has done. */
  readonly cost: number;
  readonly costDone: number;
}

/** The first half of every learner: trains the forecaster, and runs it once over each series. */
export const learnToForecast = <State extends SharedState>(
  lesson: Lesson,
  trainer: Trainer,
  start: State,
  keep: Keep<State>,
  policy: PolicyPlan,
): Effect.Effect<Forecasting<State>, SunstackError, Progress> =>
  Effect.gen(function* () {
    const { series, settings, seed } = lesson;
    const sources = variedSources(lesson);
    const updateCost = 10 + 0.11 * settings.forecaster.batch;
    const rowsCost = 2 * COST_PER_ROW * sumOver([...series, ...sources], lengthOf);
    const meter = yield* meterOf(rowsCost + settings.forecaster.updates * updateCost + policy.cost);
    meter.skip(start.forecaster.updatesDone * updateCost + policy.costDone);
    const step: Step = (stage, cost, work) => Effect.tap(attempt(work), () => meter.advance(stage, cost));

    const typicalDay = typicalDayOf(series[0]);
    const encoded = (
      source: Series,
      vary: (series: Series) => Series,
    ): Effect.Effect<EncodedSeries, SunstackError> =>
      step('Preparing the data', COST_PER_ROW * lengthOf(source), () =>
        trainer.encodeSeries(vary(source), typicalDay),
      );
    const copies = {
      real: yield* Effect.forEach(series, (source) => encoded(source, (same) => same)),
      varied: yield* Effect.forEach(sources, (source, index) =>
        encoded(source, (each) =>
          varySeries(each, settings.variation, seededRandom(seed, 'variation', index + 1)),
        ),
      ),
    };

    let state = start;
    while (state.forecaster.updatesDone < settings.forecaster.updates) {
      const { learning, loss } = yield* step('Training the forecaster', updateCost, () =>
        trainer.updateForecaster(state.forecaster, copies, settings, seed),
      );
      const points = learning.updatesDone % LOSS_EVERY === 0 ? [{ update: learning.updatesDone, loss }] : [];
      state = {
        ...state,
        forecaster: learning,
        history: { ...state.history, forecaster: [...state.history.forecaster, ...points] },
      };
      yield* keep(state);
    }

    // Emptying each list frees the forecaster's tables as the markets are made.
    const marketsFrom = (list: EncodedSeries[]): Effect.Effect<Market[], SunstackError> =>
      Effect.forEach(
        list.map((copy) => lengthOf(copy.series)),
        (rows) =>
          step('Forecasting', COST_PER_ROW * rows, () =>
            trainer.marketOf(list.splice(0, 1)[0], state.forecaster.weights, policy.contextKind),
          ),
      );
    const markets = { real: yield* marketsFrom(copies.real), varied: yield* marketsFrom(copies.varied) };
    return { state, typicalDay, markets, step };
  });
