// DDPG's two gradients, for a batch from replay.
import { layerOf } from '../networks/weights.js';
import { squashLogits } from '../networks/actor.js';
import { errorBeforeRelu, layerGradients, times } from '../training/layers.js';
import type { Tensor, TensorOps, Tensors } from '../training/tensors.js';
import { layersOf, layerValues, outputOf } from './networks.js';

/** The critic's error counts in full up to this many rewards, so that one price spike cannot swamp a batch. */
const LARGEST_ERROR = 3;
const LOGIT_PENALTY = 0.01;
/** Actions are spread about 0 for the critic, like its other inputs. */
const ACTION_GAIN = 4;

/** A row for each transition. `targetNoise` is added to the target actor's actions. */
export type ReplayBatch<T> = Readonly<
  Record<'states' | 'actions' | 'rewards' | 'nextStates' | 'targetNoise', T>
>;

const withActions = (ops: TensorOps, states: Tensor, actions: Tensor): Tensor =>
  ops.concat([states, times(ops, ops.sub(actions, ops.constant([0.5])), ACTION_GAIN)]);

/** The error at each layer's output, first layer first. */
function backward(
  ops: TensorOps,
  weights: Tensors,
  values: readonly Tensor[],
  outputError: Tensor,
): Tensor[] {
  const layers = layersOf(weights);
  const errors = [outputError];
  for (let index = layers.length - 1; index > 0; index--)
    errors.unshift(errorBeforeRelu(ops, errors[0], ops.transpose(layers[index].kernel), values[index]));
  return errors;
}

const gradientsOf = (
  ops: TensorOps,
  weights: Tensors,
  values: readonly Tensor[],
  outputError: Tensor,
): [string, Tensor][] =>
  backward(ops, weights, values, outputError).flatMap((error, index) =>
    layerGradients(ops, `layer${index + 1}`, values[index], error),
  );

/** Moves the critic towards the reward, plus what the target networks make of the next state. */
export function criticGradients(
  ops: TensorOps,
  { critic, targetActor, targetCritic }: Record<'critic' | 'targetActor' | 'targetCritic', Tensors>,
  { states, actions, rewards, nextStates, targetNoise }: ReplayBatch<Tensor>,
  discount: number,
): [string, Tensor][] {
  const intended = squashLogits(ops, outputOf(ops, targetActor, nextStates)).actions;
  const nextActions = ops.clip(ops.add(intended, targetNoise), 0, 1);
  const nextWorth = outputOf(ops, targetCritic, withActions(ops, nextStates, nextActions));
  const judged = layerValues(ops, critic, withActions(ops, states, actions));
  const error = ops.sub(judged[judged.length - 1], ops.add(rewards, times(ops, nextWorth, discount)));
  return gradientsOf(ops, critic, judged, ops.clip(error, -LARGEST_ERROR, LARGEST_ERROR));
}

/** Moves the actor up the critic's slope. */
export function actorGradients(
  ops: TensorOps,
  { actor, critic }: Record<'actor' | 'critic', Tensors>,
  states: Tensor,
): [string, Tensor][] {
  const acted = layerValues(ops, actor, states);
  const { actions, slopes, excess } = squashLogits(ops, acted[acted.length - 1]);
  const judged = layerValues(ops, critic, withActions(ops, states, actions));
  const [firstError] = backward(ops, critic, judged, ops.filled(ACTION_GAIN, states.shape[0], 1));
  const actionKernel = ops.rows(layerOf(critic, 'layer1').kernel, states.shape[1], actions.shape[1]);
  const worth = ops.matMul(firstError, ops.transpose(actionKernel));
  return gradientsOf(ops, actor, acted, ops.sub(times(ops, excess, LOGIT_PENALTY), ops.mul(worth, slopes)));
}
