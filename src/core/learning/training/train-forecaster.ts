// The first half of every learner: train the forecaster, then run it once over each series.
import { range, sumOver } from '../../math/lists.js';
import { seededRandom } from '../../math/random.js';
import { lengthOf, type Series } from '../../series/series.js';
import type { ForecastingState, Training, TrainingCost } from '../learner.js';
import type { ContextKind } from '../networks/forecaster.js';
import { typicalDayOf, type PastSource, type TypicalDay } from '../networks/past.js';
import type { TrainingProblem } from '../problem.js';
import { learningRateAt, openAdam, type TrainingNetwork } from './adam.js';
import { forecasterGradient } from './forecaster-gradient.js';
import { sumInto, type Compute } from './parallel.js';
import {
  openForecasting,
  sharedPastOf,
  type TrainingCopies,
  type TrainingSeries,
} from './training-series.js';
import { varySeries } from './variation.js';

const ROWS_OF_ALL_COPIES = 100_000;
const MAX_COPIES = 32;
const LOSS_EVERY = 20;
const COST_PER_ROW = 0.008;
const WEIGHT_DECAY = 0.1;
const ROWS_PER_PART = 32;

/** The series that each varied copy is made from. */
function variedSources({ series, settings: { variation, pathwise, forecaster } }: TrainingProblem): Series[] {
  if (variation.share === 0 || variation.strength === 0) return [];
  // A short run has no time to meet many copies.
  const updates = Math.min(pathwise.updates, 3 * forecaster.updates);
  const wanted = Math.min(MAX_COPIES, ROWS_OF_ALL_COPIES / sumOver(series, lengthOf), updates / 20);
  return range(Math.max(2, Math.floor(wanted)) - 1).flatMap(() => series);
}

const updateCostOf = ({ settings }: TrainingProblem): number => 0.3 + 0.025 * settings.forecaster.batch;

export function forecasterCost(problem: TrainingProblem, state: ForecastingState): TrainingCost {
  // A varied copy is made, and then forecast.
  const rows = sumOver(problem.series, lengthOf) + 2 * sumOver(variedSources(problem), lengthOf);
  return {
    total: COST_PER_ROW * rows + problem.settings.forecaster.updates * updateCostOf(problem),
    done: state.forecaster.updatesDone * updateCostOf(problem),
  };
}

/** Gives a function that takes one gradient step, on a fresh batch. */
export function forecasterUpdates(
  compute: Compute,
  start: TrainingNetwork,
  copies: TrainingCopies<PastSource>,
  { settings, seed }: Pick<TrainingProblem, 'settings' | 'seed'>,
): () => { readonly network: TrainingNetwork; readonly loss: number } {
  const { batch, learningRate, updates } = settings.forecaster;
  const adam = openAdam(compute.workspace, start);
  const { layout } = adam.weights;
  const ask = compute.open(forecasterGradient, {
    layout,
    copies,
    batch,
    variedShare: settings.variation.share,
    seed,
  });
  const parts = compute.cut(batch, ROWS_PER_PART);
  return () => {
    const update = adam.updatesDone();
    const answers = ask({ weights: adam.weights.read().slice(), update }, parts);
    sumInto(
      adam.gradient,
      answers.map(({ gradient }) => gradient),
    );
    adam.step(learningRateAt(learningRate, update, updates), WEIGHT_DECAY);
    return { network: adam.network(), loss: sumOver(answers, ({ loss }) => loss) };
  };
}

export interface TrainedForecaster<State> {
  readonly state: State;
  readonly typicalDay: TypicalDay;
  readonly copies: TrainingCopies<TrainingSeries>;
}

/** A learner that plays only the real data leaves the varied copies out of `played`, and is given none. */
export function* trainForecaster<State extends ForecastingState>(
  compute: Compute,
  problem: TrainingProblem,
  start: State,
  contextKind: ContextKind,
  played: readonly (keyof TrainingCopies<unknown>)[] = ['real', 'varied'],
): Training<State, TrainedForecaster<State>> {
  const { series, settings, seed } = problem;
  const typicalDay = typicalDayOf(series[0]);

  const pasts = { real: series.map((real) => sharedPastOf(real, typicalDay)), varied: [] as PastSource[] };
  for (const [index, source] of variedSources(problem).entries()) {
    const varied = varySeries(source, settings.variation, seededRandom(seed, 'variation', index + 1));
    pasts.varied.push(sharedPastOf(varied, typicalDay));
    yield { stage: 'Preparing the data', cost: COST_PER_ROW * lengthOf(source) };
  }

  let state = start;
  const update = forecasterUpdates(compute, start.forecaster, pasts, problem);
  while (state.forecaster.updatesDone < settings.forecaster.updates) {
    const { network, loss } = update();
    const points = network.updatesDone % LOSS_EVERY === 0 ? [{ update: network.updatesDone, loss }] : [];
    const history = { ...state.history, forecaster: [...state.history.forecaster, ...points] };
    state = { ...state, forecaster: network, history };
    yield { stage: 'Training the forecaster', cost: updateCostOf(problem), state };
  }

  const withContext = openForecasting(compute, state.forecaster.weights, contextKind);
  const copies = { real: [] as TrainingSeries[], varied: [] as TrainingSeries[] };
  for (const kind of ['real', 'varied'] as const) {
    for (const past of pasts[kind]) {
      if (played.includes(kind)) copies[kind].push(withContext(past));
      yield { stage: 'Forecasting', cost: COST_PER_ROW * lengthOf(past.series) };
    }
  }
  return { state, typicalDay, copies };
}
