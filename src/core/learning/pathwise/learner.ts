// The default learner. Its policy follows gradients through the market rules, and its design comes from a search
// under that policy. Start at `learn`.
import { sumOver } from '../../math/lists.js';
import { seededRandom } from '../../math/random.js';
import type { Design, DesignRange } from '../../plant/design.js';
import { buildable, ordinaryDesign } from '../../plant/sizing-limits.js';
import { lengthOf, stepHoursOf, stepsIn } from '../../series/series.js';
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
import type { TrainingSettings } from '../settings.js';
import { adamStep, learningRateAt, startTraining, type TrainingNetwork } from '../training/adam.js';
import { curvePoint, dailyUsdOf, sizingProfit } from '../training/design-scoring.js';
import { environmentOf, type Environment } from '../training/environment.js';
import { withPoint } from '../training/history.js';
import { tensorsOf } from '../training/tensors.js';
import { trainForecaster } from '../training/train-forecaster.js';
import { designsAround, searchOnce, type DesignSearch } from './design-search.js';
import { pathwiseGradients, type Objective } from './gradient.js';
import { FINAL_RADIUS, tasksFor, type PathwiseTask } from './tasks.js';
import { drawWindows, unitPriceOf, windowRow } from './windows.js';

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
  { ops }: LearnerTools,
): Training<PathwiseState, LearnedPolicy> {
  const forecasting = yield* trainForecaster(ops, problem, start, CONTEXT_KIND);
  const environment = environmentOf(ops, problem, forecasting.copies, problem.settings.pathwise.hiddenLayers);
  const costs = costsOf(problem);

  let { state } = forecasting;
  for (const task of tasksOf(problem).slice(state.tasksDone)) {
    state = { ...state, ...perform(task, state, problem, environment), tasksDone: state.tasksDone + 1 };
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
  environment: Environment,
): Partial<PathwiseState> {
  switch (task.kind) {
    case 'update': {
      const designs = designsFor(problem, search.design, task.radius);
      return { actor: updateActor(actor, environment, designs, problem.settings, problem.seed) };
    }
    case 'search': {
      const netProfits = (designs: readonly Design[]): number[] =>
        dailyUsdOf(environment, actor.weights, designs).map((dailyUsd, index) =>
          sizingProfit(problem, designs[index], dailyUsd),
        );
      const step = task.restartStep ?? search.step;
      return { search: searchOnce({ ...search, step }, problem.scenario, netProfits) };
    }
    case 'measure': {
      const point = curvePoint(problem, environment, actor.weights, search.design, actor.updatesDone);
      return { history: withPoint(history, point) };
    }
  }
}

/** One gradient step of the actor, on fresh windows with designs drawn from the range. */
export function updateActor(
  actor: TrainingNetwork,
  environment: Environment,
  designs: DesignRange,
  settings: TrainingSettings,
  seed: number,
): TrainingNetwork {
  const { ops, scenario, shape } = environment;
  const { updates, windowHours, noise, logitPenalty, leftoverValue, spikeDamping } = settings.pathwise;
  const random = seededRandom(seed, 'pathwise windows', actor.updatesDone);
  const windows = drawWindows(environment, designs, settings, random);
  const { series } = environment.copies.real[0];
  const steps = stepsIn(series, windowHours);
  const { pvMw, batteryMw } = shape.referenceDesign;
  const plantMw = Math.min(scenario.connection.exportLimitMw, pvMw + batteryMw);
  const noiseSize = noise * Math.max(0, 1 - actor.updatesDone / (0.9 * updates));

  const objective: Objective = {
    steps,
    // Uniform noise, scaled to a deviation of `noiseSize`. It costs a tenth as much to draw as normal noise.
    noise: () => noiseSize * Math.sqrt(12) * (random.uniform() - 0.5),
    logitPenalty,
    leftoverUsd: (window) =>
      leftoverValue * window.copy.priceLevel[windowRow(window, steps - 1)] * window.plant.design.batteryMwh,
    unitUsd: (window) => unitPriceOf(window, steps, spikeDamping) * plantMw * stepHoursOf(series),
  };
  return ops.freeingTensors(() => {
    const { learningRate, weightDecay, gradientLimit } = settings.pathwise;
    const gradients = pathwiseGradients(environment, tensorsOf(ops, actor.weights), windows, objective);
    const rate = learningRateAt(learningRate, actor.updatesDone, updates);
    return adamStep(ops, actor, gradients, rate, weightDecay, gradientLimit);
  });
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

function costsOf({ series, settings: { pathwise } }: TrainingProblem): Record<PathwiseTask['kind'], number> {
  const rows = sumOver(series, lengthOf);
  const stepHours = stepHoursOf(series[0]);
  const scoringSteps = sumOver(series, (each) => Math.min(lengthOf(each), 530 / stepHours));
  return {
    update: (pathwise.windowHours / stepHours) * (0.4 + 0.025 * pathwise.windows),
    measure: 0.4 * scoringSteps + 0.01 * rows,
    search: 0.4 * scoringSteps + 0.1 * rows,
  };
}

function policyCost(problem: TrainingProblem, { tasksDone }: PathwiseState): TrainingCost {
  const [tasks, costs] = [tasksOf(problem), costsOf(problem)];
  const costOf = (some: readonly PathwiseTask[]): number => sumOver(some, ({ kind }) => costs[kind]);
  return { total: costOf(tasks), done: costOf(tasks.slice(0, tasksDone)) };
}
