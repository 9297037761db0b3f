// The gradient of the money earned in some windows, taken through the market rules and back through time.
import { ACTION_SIZE, actionAt } from '../../market/action.js';
import { activationsOf } from '../../market/activation.js';
import { range } from '../../math/lists.js';
import { startRollout } from '../../simulation/rollout.js';
import { decisionOf } from '../../simulation/step.js';
import {
  actionFromSigmoid,
  actionSlopeFromSigmoid,
  actorPass,
  laterLayerNames,
  logitExcess,
  PLANT_FEATURE_SIZE,
  sigmoid,
  socSlope,
  writePlantFeatures,
  type ActorPass,
} from '../networks/actor.js';
import { layerOf } from '../networks/weights.js';
import type { Environment } from '../training/environment.js';
import { layerGradients, stackRows, type Tensor, type Tensors } from '../training/tensors.js';
import { pvForecastAt } from '../training/training-series.js';
import { SLOPE_SIZE, writeSlopes, type Slopes } from './slopes.js';
import { windowRow, type TrainingWindow } from './windows.js';

export interface Objective {
  readonly steps: number;
  /** Exploration, added to each logit. */
  readonly noise: () => number;
  readonly logitPenalty: number;
  /** Dollars for each unit of state of charge left at the end of a window. */
  readonly leftoverUsd: (window: TrainingWindow) => number;
  /** The dollars that count as one unit of the objective. */
  readonly unitUsd: (window: TrainingWindow) => number;
}

/** One step of all windows, with what the backward pass needs. */
interface ForwardStep {
  readonly plantFeatures: Tensor;
  readonly pass: ActorPass<Tensor>;
  readonly logits: Float32Array;
  /** How each part of each action moves with its logit. */
  readonly actionSlopes: Float32Array;
  readonly slopes: Slopes;
}

/** `marketSums` holds the market's part of the actor's first layer, for each step. */
function playForward(
  { ops, rules, scenario, shape }: Environment,
  weights: Tensors,
  windows: readonly TrainingWindow[],
  marketSums: readonly Tensor[],
  noise: () => number,
): ForwardStep[] {
  const activationHoursAt = activationsOf(scenario, windows[0].plant.stepHours);
  const rollout = startRollout(
    rules,
    windows.map((window) => ({
      plant: window.plant,
      start: window.start,
      path: { series: window.copy.series, rowAt: (step) => windowRow(window, step), activationHoursAt },
    })),
  );
  // The action of the window being played, which its slopes are then taken around.
  const action = new Float64Array(ACTION_SIZE);

  return marketSums.map((marketSum, step) => {
    const features = new Float32Array(windows.length * PLANT_FEATURE_SIZE);
    windows.forEach((window, index) => {
      const pvForecast = pvForecastAt(window.copy, windowRow(window, step));
      writePlantFeatures(
        features,
        index * PLANT_FEATURE_SIZE,
        rollout.stateOf(index).soc,
        pvForecast,
        window.plant.design,
        shape.referenceDesign,
      );
    });
    const plantFeatures = ops.fromValues(features, windows.length);
    const pass = actorPass(ops, weights, shape.hiddenLayers, marketSum, plantFeatures);
    const logits = ops.valuesOf(pass.logits);

    const actionSlopes = new Float32Array(logits.length);
    const size = windows.length * SLOPE_SIZE;
    const slopes = { usd: new Float64Array(size), soc: new Float64Array(size) };
    rollout.advance(
      (index, row, state) => {
        for (let part = 0, at = index * ACTION_SIZE; part < ACTION_SIZE; part++, at++) {
          const squashed = sigmoid(logits[at] + noise());
          action[part] = actionFromSigmoid(squashed);
          actionSlopes[at] = actionSlopeFromSigmoid(squashed);
        }
        return decisionOf(state, pvForecastAt(windows[index].copy, row), actionAt(action, 0));
      },
      (index, _row, interval) =>
        writeSlopes(rules, windows[index].plant, interval, action, slopes, index * SLOPE_SIZE),
    );
    return { plantFeatures, pass, logits, actionSlopes, slopes };
  });
}

/**
 * The error at each layer's output, by layer and then by step. The charge is the only state that an action changes,
 * so going back through time needs one number for each window: what a little more charge would have been worth.
 */
function playBackward(
  { ops, shape }: Environment,
  weights: Tensors,
  windows: readonly TrainingWindow[],
  played: readonly ForwardStep[],
  { logitPenalty, leftoverUsd, unitUsd }: Objective,
): Tensor[][] {
  const transposed = (name: string): Tensor => ops.transpose(layerOf(weights, name).kernel);
  const laterKernels = laterLayerNames(shape.hiddenLayers).map(transposed);
  const plantKernel = transposed('plant');
  const units = windows.map(unitUsd);
  const chargeWorth = windows.map((window, index) => leftoverUsd(window) / units[index]);
  const errors: Tensor[][] = range(laterKernels.length + 1).map(() => []);

  for (let step = played.length - 1; step >= 0; step--) {
    const { pass, logits, actionSlopes, slopes } = played[step];
    const worthOf = (index: number, input: number): number =>
      slopes.usd[index * SLOPE_SIZE + input] / units[index] +
      chargeWorth[index] * slopes.soc[index * SLOPE_SIZE + input];

    const logitErrors = new Float32Array(logits.length);
    for (let index = 0, at = 0; index < windows.length; index++) {
      for (let part = 0; part < ACTION_SIZE; part++, at++)
        logitErrors[at] = logitPenalty * logitExcess(logits[at]) - worthOf(index, part) * actionSlopes[at];
    }
    let error = ops.fromValues(logitErrors, windows.length);
    errors[laterKernels.length][step] = error;
    for (let layer = laterKernels.length - 1; layer >= 0; layer--) {
      error = ops.mul(ops.matMul(error, laterKernels[layer]), ops.step(pass.hidden[layer]));
      errors[layer][step] = error;
    }

    const plantErrors = ops.valuesOf(ops.matMul(error, plantKernel));
    windows.forEach(({ plant }, index) => {
      const throughActor = socSlope(
        plantErrors,
        index * PLANT_FEATURE_SIZE,
        plant.design,
        shape.referenceDesign,
      );
      chargeWorth[index] = worthOf(index, ACTION_SIZE) - throughActor;
    });
  }
  return errors;
}

/** The gradient of minus the money earned in the windows. Call it inside `freeingTensors`. */
export function pathwiseGradients(
  environment: Environment,
  weights: Tensors,
  windows: readonly TrainingWindow[],
  objective: Objective,
): Tensors {
  const { ops, shape } = environment;
  const count = windows.length;
  // The market's part of the first layer does not depend on the plant, so all steps share one product.
  const context = stackRows(
    ops,
    objective.steps * count,
    (index) => windows[index % count].copy.context,
    (index) => windowRow(windows[index % count], Math.floor(index / count)),
  );
  const marketSums = ops.splitRows(ops.dense(context, layerOf(weights, 'market')), objective.steps);

  const played = playForward(environment, weights, windows, marketSums, objective.noise);
  const errors = playBackward(environment, weights, windows, played, objective).map((byStep) =>
    ops.joinRows(byStep),
  );

  const allSteps = (inputOf: (step: ForwardStep) => Tensor): Tensor => ops.joinRows(played.map(inputOf));
  return Object.fromEntries([
    ...layerGradients(ops, 'market', context, errors[0]),
    ...layerGradients(
      ops,
      'plant',
      allSteps(({ plantFeatures }) => plantFeatures),
      errors[0],
    ),
    ...laterLayerNames(shape.hiddenLayers).flatMap((name, layer) =>
      layerGradients(
        ops,
        name,
        allSteps(({ pass }) => pass.hidden[layer]),
        errors[layer + 1],
      ),
    ),
  ]);
}
