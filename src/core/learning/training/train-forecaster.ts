// The first half of every learner: train the forecaster, then run it once over each series.
import { range, sumOver } from '../../math/lists.js';
import { seededRandom } from '../../math/random.js';
import { lengthOf, PRICE_CHANNELS, type Series } from '../../series/series.js';
import type { LearnerState, Training, TrainingCost } from '../learner.js';
import { predict, type ContextKind } from '../networks/forecaster.js';
import { typicalDayOf, type TypicalDay } from '../networks/past.js';
import type { TrainingProblem } from '../problem.js';
import type { TrainingSettings } from '../settings.js';
import { adamStep, learningRateAt, type TrainingNetwork } from './adam.js';
import { stackRows, tensorsOf, type Tensor, type TensorOps } from './tensors.js';
import {
  chooseCopy,
  encodedFrom,
  encodeSeries,
  withContext,
  type EncodedSeries,
  type TrainingCopies,
  type TrainingSeries,
} from './training-series.js';
import { varySeries } from './variation.js';

const ROWS_OF_ALL_COPIES = 100_000;
const MAX_COPIES = 32;
const LOSS_EVERY = 20;
const COST_PER_ROW = 0.04;
/** PV counts most: its errors are penalised directly, while a price forecast only advises the actor. */
const ERROR_WEIGHTS = [6, ...PRICE_CHANNELS.map(() => 1)];
const WEIGHT_DECAY = 0.1;

/** The series that each varied copy is made from. */
function variedSources({ series, settings: { variation, pathwise, forecaster } }: TrainingProblem): Series[] {
  if (variation.share === 0 || variation.strength === 0) return [];
  // A short run has no time to meet many copies.
  const updates = Math.min(pathwise.updates, 3 * forecaster.updates);
  const wanted = Math.min(MAX_COPIES, ROWS_OF_ALL_COPIES / sumOver(series, lengthOf), updates / 20);
  return range(Math.max(2, Math.floor(wanted)) - 1).flatMap(() => series);
}

const updateCostOf = ({ settings }: TrainingProblem): number => 10 + 0.11 * settings.forecaster.batch;

export function forecasterCost(problem: TrainingProblem, state: LearnerState): TrainingCost {
  const rows = sumOver([...problem.series, ...variedSources(problem)], lengthOf);
  return {
    total: 2 * COST_PER_ROW * rows + problem.settings.forecaster.updates * updateCostOf(problem),
    done: state.forecaster.updatesDone * updateCostOf(problem),
  };
}

/** One gradient step on the absolute error, whose optimum (the median) is not dragged about by spikes. */
export function updateForecaster(
  ops: TensorOps,
  network: TrainingNetwork,
  copies: TrainingCopies<EncodedSeries>,
  settings: TrainingSettings,
  seed: number,
): { readonly network: TrainingNetwork; readonly loss: number } {
  const { batch, learningRate, updates } = settings.forecaster;
  const random = seededRandom(seed, 'forecaster batch', network.updatesDone);
  const sources = range(batch).map(() => chooseCopy(copies, settings.variation.share, random));
  const rows = sources.map(({ series }) => random.index(lengthOf(series)));
  const stack = (name: keyof EncodedSeries['tables']): Tensor =>
    stackRows(
      ops,
      batch,
      (index) => sources[index].tables[name],
      (index) => rows[index],
    );

  return ops.freeingTensors(() => {
    const past = encodedFrom(stack);
    const target = stack('target');
    const one = ops.constant([1]);
    // A forecast below zero becomes zero, so on a dark interval it is no error.
    const dark = ops.mul(ops.sub(one, ops.step(target)), ops.constant([1, ...PRICE_CHANNELS.map(() => 0)]));
    const { loss, gradients } = ops.gradientsOf(tensorsOf(ops, network.weights), (networkOps, weights) => {
      const error = ops.sub(predict(networkOps, weights, past).scaled, target);
      const size = ops.add(ops.relu(error), ops.mul(ops.relu(ops.neg(error)), ops.sub(one, dark)));
      return ops.mean(ops.mul(size, ops.constant(ERROR_WEIGHTS)));
    });
    const rate = learningRateAt(learningRate, network.updatesDone, updates);
    return { network: adamStep(ops, network, gradients, rate, WEIGHT_DECAY), loss };
  });
}

export interface TrainedForecaster<State> {
  readonly state: State;
  readonly typicalDay: TypicalDay;
  readonly copies: TrainingCopies<TrainingSeries>;
}

export function* trainForecaster<State extends LearnerState>(
  ops: TensorOps,
  problem: TrainingProblem,
  start: State,
  contextKind: ContextKind,
): Training<State, TrainedForecaster<State>> {
  const { series, settings, seed } = problem;
  const typicalDay = typicalDayOf(series[0]);

  const encoded = { real: [] as EncodedSeries[], varied: [] as EncodedSeries[] };
  for (const real of series) {
    encoded.real.push(encodeSeries(ops, real, typicalDay));
    yield { stage: 'Preparing the data', cost: COST_PER_ROW * lengthOf(real) };
  }
  for (const [index, source] of variedSources(problem).entries()) {
    const varied = varySeries(source, settings.variation, seededRandom(seed, 'variation', index + 1));
    encoded.varied.push(encodeSeries(ops, varied, typicalDay));
    yield { stage: 'Preparing the data', cost: COST_PER_ROW * lengthOf(source) };
  }

  let state = start;
  while (state.forecaster.updatesDone < settings.forecaster.updates) {
    const { network, loss } = updateForecaster(ops, state.forecaster, encoded, settings, seed);
    const points = network.updatesDone % LOSS_EVERY === 0 ? [{ update: network.updatesDone, loss }] : [];
    const history = { ...state.history, forecaster: [...state.history.forecaster, ...points] };
    state = { ...state, forecaster: network, history };
    yield { stage: 'Training the forecaster', cost: updateCostOf(problem), state };
  }

  const copies = { real: [] as TrainingSeries[], varied: [] as TrainingSeries[] };
  for (const kind of ['real', 'varied'] as const) {
    // Taking each series off its list frees the forecaster's tables as the contexts are made.
    while (encoded[kind].length > 0) {
      const copy = withContext(
        ops,
        encoded[kind].shift() as EncodedSeries,
        state.forecaster.weights,
        contextKind,
      );
      copies[kind].push(copy);
      yield { stage: 'Forecasting', cost: COST_PER_ROW * lengthOf(copy.series) };
    }
  }
  return { state, typicalDay, copies };
}
