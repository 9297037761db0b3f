// The gradient of the money earned in some windows, taken through the market rules and back through time.
import { ACTION_SIZE, actionAt } from '../../market/action.js';
import { activationsOf } from '../../market/activation.js';
import type { RuleSet } from '../../market/rule-set.js';
import type { Design, DesignRange } from '../../plant/design.js';
import { startRollout } from '../../simulation/rollout.js';
import { decisionOf } from '../../simulation/step.js';
import {
  actionFromSigmoid,
  actionSlopeFromSigmoid,
  logitExcess,
  PLANT_FEATURE_SIZE,
  sigmoid,
  socSlope,
  writePlantFeatures,
  type ActorShape,
} from '../networks/actor.js';
import type { Environment } from '../training/environment.js';
import { keptWeights, type KeptWeights, type WeightLayout } from '../training/kept-weights.js';
import { onceForEachSize, type ParallelWork, type ThreadTools } from '../training/parallel.js';
import { copyContext, pvForecastAt } from '../training/training-series.js';
import { unrollActor, type UnrolledActor } from '../training/unrolled-actor.js';
import { objectivesOf, type Objective, type ObjectiveSetup } from './objective.js';
import { SLOPE_SIZE, writeSlopes, type Slopes } from './slopes.js';
import { windowRow, type TrainingWindow } from './windows.js';

/** What the forward pass leaves for the backward one, by step and then by window. */
interface PlayedWindows {
  readonly actor: UnrolledActor;
  /** How each part of each action moves with its logit. */
  readonly actionSlopes: Float32Array;
  readonly slopes: Slopes;
}

function playForward(
  rules: RuleSet,
  referenceDesign: Design,
  windows: readonly TrainingWindow[],
  { actor, actionSlopes, slopes }: PlayedWindows,
  noiseAt: (step: number, index: number, part: number) => number,
): void {
  const { steps, columns } = actor.context;
  const count = windows.length;
  const context = actor.context.write();
  windows.forEach((window, index) => {
    for (let step = 0; step < steps; step++)
      copyContext(window.copy, windowRow(window, step), context, (step * count + index) * columns);
  });
  actor.start();

  const activationHoursAt = activationsOf(windows[0].plant.scenario, windows[0].plant.stepHours);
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

  for (let step = 0; step < steps; step++) {
    const features = actor.features.write();
    for (let index = 0; index < count; index++) {
      const window = windows[index];
      writePlantFeatures(
        features,
        (step * count + index) * PLANT_FEATURE_SIZE,
        rollout.stateOf(index).soc,
        pvForecastAt(window.copy, windowRow(window, step)),
        window.plant.design,
        referenceDesign,
      );
    }
    actor.forward(step);
    const logits = actor.logits.read();
    rollout.advance(
      (index, row, state) => {
        for (let part = 0, at = (step * count + index) * ACTION_SIZE; part < ACTION_SIZE; part++, at++) {
          const squashed = sigmoid(logits[at] + noiseAt(step, index, part));
          action[part] = actionFromSigmoid(squashed);
          actionSlopes[at] = actionSlopeFromSigmoid(squashed);
        }
        return decisionOf(state, pvForecastAt(windows[index].copy, row), actionAt(action, 0));
      },
      (index, _row, interval) =>
        writeSlopes(
          rules,
          windows[index].plant,
          interval,
          action,
          slopes,
          (step * count + index) * SLOPE_SIZE,
        ),
    );
  }
}

/**
 * The charge is the only state that an action changes, so going back through time needs one number for each window:
 * what a little more charge would have been worth.
 */
function playBackward(
  referenceDesign: Design,
  windows: readonly TrainingWindow[],
  { actor, actionSlopes, slopes }: PlayedWindows,
  { logitPenalty, leftoverUsd, unitUsd }: Objective,
): void {
  const count = windows.length;
  const units = Float64Array.from(windows, unitUsd);
  const chargeWorth = Float64Array.from(windows, (window, index) => leftoverUsd(window) / units[index]);
  const worthOf = (step: number, index: number, input: number): number => {
    const at = (step * count + index) * SLOPE_SIZE + input;
    return slopes.usd[at] / units[index] + chargeWorth[index] * slopes.soc[at];
  };

  for (let step = actor.context.steps - 1; step >= 0; step--) {
    const logits = actor.logits.read();
    const logitErrors = actor.logitErrors.write();
    for (let index = 0, at = step * count * ACTION_SIZE; index < count; index++) {
      for (let part = 0; part < ACTION_SIZE; part++, at++)
        logitErrors[at] =
          logitPenalty * logitExcess(logits[at]) - worthOf(step, index, part) * actionSlopes[at];
    }
    actor.backward(step);
    const featureErrors = actor.featureErrors.read();
    for (let index = 0; index < count; index++) {
      const at = (step * count + index) * PLANT_FEATURE_SIZE;
      const throughActor = socSlope(featureErrors, at, windows[index].plant.design, referenceDesign);
      chargeWorth[index] = worthOf(step, index, ACTION_SIZE) - throughActor;
    }
  }
}

/** Gives the gradient of minus the money earned in `count` of an objective's windows, from `start`. */
export function windowGradients(
  { workspace, rules }: ThreadTools,
  weights: KeptWeights,
  { hiddenLayers, referenceDesign }: ActorShape,
): (objective: Objective, start: number, count: number) => Float32Array {
  const roomFor = onceForEachSize((count: number, steps: number): PlayedWindows => ({
    actor: unrollActor(workspace, weights, hiddenLayers, count, steps),
    actionSlopes: new Float32Array(steps * count * ACTION_SIZE),
    slopes: {
      usd: new Float64Array(steps * count * SLOPE_SIZE),
      soc: new Float64Array(steps * count * SLOPE_SIZE),
    },
  }));
  return (objective, start, count) => {
    const { noise, windows: all } = objective;
    const windows = all.slice(start, start + count);
    const played = roomFor(count, objective.steps);
    const noiseAt = (step: number, index: number, part: number): number =>
      noise[(step * all.length + start + index) * ACTION_SIZE + part];
    playForward(rules, referenceDesign, windows, played, noiseAt);
    playBackward(referenceDesign, windows, played, objective);
    return played.actor.gradient();
  };
}

/** Its cases are the windows that belong to `update`. */
export const pathwiseGradient: ParallelWork<
  Environment & ObjectiveSetup & { layout: WeightLayout },
  { weights: Float32Array; designs: DesignRange; update: number },
  Float32Array
> = {
  name: 'pathwise gradient',
  open: (tools, setup) => {
    const weights = keptWeights(tools.workspace, setup.layout);
    const gradientOf = windowGradients(tools, weights, setup.shape);
    const objectiveFor = objectivesOf(setup);
    return (request) => {
      weights.write().set(request.weights);
      const objective = objectiveFor(request.update, request.designs);
      return ({ start, count }) => gradientOf(objective, start, count);
    };
  },
};
