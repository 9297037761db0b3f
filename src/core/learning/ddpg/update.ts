import { ACTION_SIZE } from '../../market/action.js';
import { range } from '../../math/lists.js';
import type { Matrix } from '../../math/matrix.js';
import { seededRandom } from '../../math/random.js';
import type { Design } from '../../plant/design.js';
import {
  actionFromSigmoid,
  actionSlopeFromSigmoid,
  logitExcess,
  PLANT_FEATURE_SIZE,
  sigmoid,
  writePlantFeatures,
} from '../networks/actor.js';
import type { LayerWeights, Weights } from '../networks/weights.js';
import type { TrainingSettings } from '../settings.js';
import { adamStep, type TrainingNetwork } from '../training/adam.js';
import { layerGradients, tensorsOf, type Tensor, type TensorOps, type Tensors } from '../training/tensors.js';
import { layersOf, softUpdate } from './networks.js';
import { TRANSITION, transitionsIn, type ReplayBuffer } from './replay-buffer.js';

export interface Agent {
  readonly actor: TrainingNetwork;
  readonly critic: TrainingNetwork;
  readonly targetActor: Weights;
  readonly targetCritic: Weights;
}

export interface Experience {
  readonly replay: ReplayBuffer;
  /** The context of every training row. */
  readonly context: Matrix;
  readonly referenceDesign: Design;
  readonly stepHours: number;
}

/** The critic's error counts in full up to this many rewards, so that one price spike cannot swamp a batch. */
const LARGEST_ERROR = 3;
const LOGIT_PENALTY = 0.01;
/** Actions are spread about 0 for the critic, like its other inputs. */
const ACTION_GAIN = 4;

/** Each layer's input, then the output. */
function forward(ops: TensorOps, layers: readonly LayerWeights<Tensor>[], input: Tensor): Tensor[] {
  const values = [input];
  layers.forEach((layer, index) => {
    const sum = ops.dense(values[index], layer);
    values.push(index < layers.length - 1 ? ops.relu(sum) : sum);
  });
  return values;
}

/** The error at each layer's output, first layer first. Automatic differentiation would cost more than these sums. */
function backward(
  ops: TensorOps,
  layers: readonly LayerWeights<Tensor>[],
  values: readonly Tensor[],
  outputError: Float32Array,
): Tensor[] {
  const errors: Tensor[] = [ops.fromValues(outputError, values[0].shape[0])];
  for (let index = layers.length - 1; index > 0; index--) {
    errors.unshift(
      ops.mul(ops.matMul(errors[0], ops.transpose(layers[index].kernel)), ops.step(values[index])),
    );
  }
  return errors;
}

const gradientsOf = (ops: TensorOps, values: readonly Tensor[], errors: readonly Tensor[]): Tensors =>
  Object.fromEntries(
    errors.flatMap((error, index) => layerGradients(ops, `layer${index + 1}`, values[index], error)),
  );

const outputOf = (ops: TensorOps, values: readonly Tensor[]): Float32Array =>
  ops.valuesOf(values[values.length - 1]);

function statesAt(
  ops: TensorOps,
  { replay: { values }, context, referenceDesign }: Experience,
  offsets: readonly number[],
  later: boolean,
): Tensor {
  const width = context.columns + PLANT_FEATURE_SIZE;
  const states = new Float32Array(offsets.length * width);
  offsets.forEach((at, index) => {
    // The end of the data is not the end of the plant, so the last row looks on to a state like its own.
    const start = Math.min(values[at + TRANSITION.row] + Number(later), context.rows - 1) * context.columns;
    const [pvMw, batteryMw, batteryMwh] = values.subarray(at + TRANSITION.design);
    const soc = values[at + (later ? TRANSITION.nextSoc : TRANSITION.soc)];
    states.set(context.values.subarray(start, start + context.columns), index * width);
    writePlantFeatures(
      states,
      index * width + context.columns,
      soc,
      context.values[start],
      { pvMw, batteryMw, batteryMwh },
      referenceDesign,
    );
  });
  return ops.fromValues(states, offsets.length);
}

const withActions = (ops: TensorOps, states: Tensor, actions: Float32Array): Tensor =>
  ops.concat([
    states,
    ops.fromValues(
      actions.map((action) => ACTION_GAIN * (action - 0.5)),
      states.shape[0],
    ),
  ]);

/** Moves the actor up the critic's slope. */
function improveActor(
  ops: TensorOps,
  { actor, critic }: Agent,
  states: Tensor,
  rate: number,
): TrainingNetwork {
  const [actorLayers, criticLayers] = [actor, critic].map(({ weights }) => layersOf(tensorsOf(ops, weights)));
  const acted = forward(ops, actorLayers, states);
  const logits = outputOf(ops, acted);
  const judged = forward(
    ops,
    criticLayers,
    withActions(
      ops,
      states,
      logits.map((logit) => actionFromSigmoid(sigmoid(logit))),
    ),
  );
  const [firstError] = backward(
    ops,
    criticLayers,
    judged,
    new Float32Array(states.shape[0]).fill(ACTION_GAIN),
  );
  const actionKernel = ops.rowsFrom(criticLayers[0].kernel, states.shape[1]);
  const worth = ops.valuesOf(ops.matMul(firstError, ops.transpose(actionKernel)));
  const logitErrors = logits.map(
    (logit, at) => LOGIT_PENALTY * logitExcess(logit) - worth[at] * actionSlopeFromSigmoid(sigmoid(logit)),
  );
  return adamStep(
    ops,
    actor,
    gradientsOf(ops, acted, backward(ops, actorLayers, acted, logitErrors)),
    rate,
    0,
  );
}

/** One update of DDPG on a batch from replay: always the critic, and now and then the actor and the targets. */
export function updateAgent(
  ops: TensorOps,
  agent: Agent,
  experience: Experience,
  settings: TrainingSettings['ddpg'],
  seed: number,
): Agent {
  const { values } = experience.replay;
  const random = seededRandom(seed, 'replay batch', agent.critic.updatesDone);
  const offsets = range(settings.batch).map(
    () => random.index(transitionsIn(experience.replay)) * TRANSITION.size,
  );

  return ops.freeingTensors(() => {
    const nextStates = statesAt(ops, experience, offsets, true);
    const nextActions = outputOf(
      ops,
      forward(ops, layersOf(tensorsOf(ops, agent.targetActor)), nextStates),
    ).map((logit) =>
      Math.min(1, Math.max(0, actionFromSigmoid(sigmoid(logit)) + settings.targetNoise * random.normal())),
    );
    const nextWorth = outputOf(
      ops,
      forward(ops, layersOf(tensorsOf(ops, agent.targetCritic)), withActions(ops, nextStates, nextActions)),
    );

    const states = statesAt(ops, experience, offsets, false);
    const taken = new Float32Array(offsets.length * ACTION_SIZE);
    offsets.forEach((at, index) =>
      taken.set(values.subarray(at + TRANSITION.action, at + TRANSITION.size), index * ACTION_SIZE),
    );
    const criticLayers = layersOf(tensorsOf(ops, agent.critic.weights));
    const judged = forward(ops, criticLayers, withActions(ops, states, taken));
    const discount = settings.discount ** experience.stepHours;
    const errors = outputOf(ops, judged).map((worth, index) => {
      const target =
        values[offsets[index] + TRANSITION.reward] / settings.rewardUnitUsd + discount * nextWorth[index];
      return Math.min(LARGEST_ERROR, Math.max(-LARGEST_ERROR, worth - target));
    });
    const critic = adamStep(
      ops,
      agent.critic,
      gradientsOf(ops, judged, backward(ops, criticLayers, judged, errors)),
      settings.criticLearningRate,
      0,
    );
    if (critic.updatesDone % settings.actorEvery !== 0) return { ...agent, critic };

    const actor = improveActor(ops, { ...agent, critic }, states, settings.actorLearningRate);
    return {
      actor,
      critic,
      targetActor: softUpdate(agent.targetActor, actor.weights, settings.targetRate),
      targetCritic: softUpdate(agent.targetCritic, critic.weights, settings.targetRate),
    };
  });
}
