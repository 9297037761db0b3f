// The default learner. Its policy follows gradients through the market rules, and its design comes from a search
// under that policy. Start at `learn`.
import { sumOver } from '../../math/lists.js';
import { seededRandom } from '../../math/random.js';
import type { Design, DesignRange } from '../../plant/design.js';
import { buildable, ordinaryDesign } from '../../plant/sizing-limits.js';
import { lengthOf } from '../../series/series.js';
import type {
  LearnedPolicy,
  Learner,
  LearnerState,
  LearnerTools,
  Training,
  TrainingCost,
} from '../learner.js';
import { newActor } from '../networks/actor.js';
import { contextSize, newForecaster } from '../networks/forecaster.js';
import type { TrainingProblem } from '../problem.js';
import { learningRateAt, openAdam, startTraining, type TrainingNetwork } from '../training/adam.js';
import { curvePoint, openScorer, sizingProfit, type DesignScorer } from '../training/design-scoring.js';
import { environmentOf, type Environment } from '../training/environment.js';
import { withPoint } from '../training/history.js';
import { sumInto, type Compute } from '../training/parallel.js';
import { trainForecaster } from '../training/train-forecaster.js';
import { designsAround, searchOnce, type DesignSearch } from './design-search.js';
import { pathwiseGradient } from './gradient.js';
import type { ObjectiveSetup } from './objective.js';
import { WINDOWS_PER_PART } from './settings.js';
import { FINAL_RADIUS, tasksFor, type PathwiseTask } from './tasks.js';
import { windowSizesOf } from './windows.js';

const CONTEXT_KIND = 'full';

interface PathwiseState extends LearnerState {
  readonly actor: TrainingNetwork;
  readonly tasksDone: number;
  readonly search: DesignSearch;
}

export const pathwise: Learner<PathwiseState> = { firstState, policyCost, learn };

function firstState({
  settings: { forecaster, pathwise },
  seed,
  design,
  scenario,
}: TrainingProblem): PathwiseState {
  const random = seededRandom(seed, 'first weights');
  return {
    forecaster: startTraining(newForecaster(forecaster.lstmUnits, random)),
    actor: startTraining(
      newActor(
        contextSize(forecaster.lstmUnits, CONTEXT_KIND),
        pathwise.hiddenUnits,
        pathwise.hiddenLayers,
        random,
      ),
    ),
    tasksDone: 0,
    search: { design: design ?? buildable(ordinaryDesign(scenario), scenario), step: 0 },
    history: { forecaster: [], actor: [] },
  };
}

function* learn(
  problem: TrainingProblem,
  start: PathwiseState,
  { compute }: LearnerTools,
): Training<PathwiseState, LearnedPolicy> {
  const forecasting = yield* trainForecaster(compute, problem, start, CONTEXT_KIND);
  const environment = environmentOf(problem, forecasting.copies, problem.settings.pathwise.hiddenLayers);
  const update = actorUpdates(compute, start.actor, environment, problem);
  const score = openScorer(compute, environment, start.actor.weights);
  const costs = costsOf(problem);

  let { state } = forecasting;
  for (const task of tasksOf(problem).slice(state.tasksDone)) {
    state = { ...state, ...perform(task, state, problem, update, score), tasksDone: state.tasksDone + 1 };
    const stage = task.kind === 'search' ? 'Choosing the design' : 'Training the policy';
    yield { stage, cost: costs[task.kind], state };
  }

  const { design } = state.search;
  return {
    networks: {
      forecaster: state.forecaster.weights,
      actor: state.actor.weights,
      contextKind: CONTEXT_KIND,
      shape: environment.shape,
    },
    typicalDay: forecasting.typicalDay,
    design,
    designRange: designsFor(problem, design, FINAL_RADIUS),
    history: state.history,
  };
}

/** Gives the part of the state that the task changes. */
function perform(
  task: PathwiseTask,
  { actor, search, history }: PathwiseState,
  problem: TrainingProblem,
  update: (designs: DesignRange) => TrainingNetwork,
  score: DesignScorer,
): Partial<PathwiseState> {
  switch (task.kind) {
    case 'update':
      return { actor: update(designsFor(problem, search.design, task.radius)) };
    case 'search': {
      const netProfits = (designs: readonly Design[]): number[] =>
        score(actor.weights, designs).map((dailyUsd, index) =>
          sizingProfit(problem, designs[index], dailyUsd),
        );
      const step = task.restartStep ?? search.step;
      return { search: searchOnce({ ...search, step }, problem.scenario, netProfits) };
    }
    case 'measure': {
      const point = curvePoint(problem, score, actor.weights, search.design, actor.updatesDone);
      return { history: withPoint(history, point) };
    }
  }
}

/** Gives a function that takes one gradient step of the actor, on fresh windows with designs drawn from a range. */
export function actorUpdates(
  compute: Compute,
  start: TrainingNetwork,
  environment: Environment,
  { settings, seed }: ObjectiveSetup,
): (designs: DesignRange) => TrainingNetwork {
  const { updates, learningRate, weightDecay, gradientLimit } = settings.pathwise;
  const adam = openAdam(compute.workspace, start);
  const ask = compute.open(pathwiseGradient, { ...environment, settings, seed, layout: adam.weights.layout });
  const { series } = environment.copies.real[0];
  return (designs) => {
    const update = adam.updatesDone();
    const parts = compute.cut(windowSizesOf(settings, series, update).count, WINDOWS_PER_PART);
    sumInto(adam.gradient, ask({ weights: adam.weights.read().slice(), designs, update }, parts));
    adam.step(learningRateAt(learningRate, update, updates), weightDecay, gradientLimit);
    return adam.network();
  };
}

const tasksOf = ({ settings, design }: TrainingProblem): PathwiseTask[] =>
  tasksFor(settings.pathwise.updates, design === undefined);

/** The designs to train on: those around the search's centre when sizing, and otherwise the user's. */
const designsFor = (
  { design, designRange, scenario }: TrainingProblem,
  centre: Design,
  radius: number,
): DesignRange =>
  design === undefined
    ? designsAround(centre, radius, scenario)
    : (designRange ?? { min: design, max: design });

function costsOf({ series, settings }: TrainingProblem): Record<PathwiseTask['kind'], number> {
  const rows = sumOver(series, lengthOf);
  const { count, steps } = windowSizesOf(settings, series[0], 0);
  return { update: 0.3 + 0.008 * count * steps, measure: 0.004 * rows, search: 0.025 * rows };
}

function policyCost(problem: TrainingProblem, { tasksDone }: PathwiseState): TrainingCost {
  const [tasks, costs] = [tasksOf(problem), costsOf(problem)];
  const costOf = (some: readonly PathwiseTask[]): number => sumOver(some, ({ kind }) => costs[kind]);
  return { total: costOf(tasks), done: costOf(tasks.slice(0, tasksDone)) };
}
