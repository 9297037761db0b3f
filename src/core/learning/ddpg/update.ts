import { ACTION_SIZE } from '../../market/action.js';
import { range } from '../../math/lists.js';
import type { Matrix } from '../../math/matrix.js';
import { seededRandom, type Random } from '../../math/random.js';
import type { Design } from '../../plant/design.js';
import { PLANT_FEATURE_SIZE, writePlantFeatures } from '../networks/actor.js';
import type { Weights } from '../networks/weights.js';
import type { TrainingProblem } from '../problem.js';
import type { TrainingSettings } from '../settings.js';
import { openAdam, type TrainingNetwork } from '../training/adam.js';
import {
  keptCopyOf,
  loadWeights,
  storeGradients,
  weightsFrom,
  type KeptWeights,
} from '../training/kept-weights.js';
import { times } from '../training/layers.js';
import type { Compute } from '../training/parallel.js';
import type { KeptTable } from '../training/tensors.js';
import { copyContext } from '../training/training-series.js';
import { actorGradients, criticGradients, type ReplayBatch } from './gradients.js';
import { TRANSITION, transitionsIn, type ReplayBuffer } from './replay-buffer.js';

export interface Agent {
  readonly actor: TrainingNetwork;
  readonly critic: TrainingNetwork;
  readonly targetActor: Weights;
  readonly targetCritic: Weights;
}

/** What a transition is read beside. */
export interface Experience {
  /** The context of every training row. */
  readonly context: Matrix;
  readonly referenceDesign: Design;
  readonly stepHours: number;
}

function drawBatch(
  batch: ReplayBatch<KeptTable>,
  replay: ReplayBuffer,
  experience: Experience,
  settings: TrainingSettings['ddpg'],
  random: Random,
): void {
  const { context, referenceDesign } = experience;
  const { values } = replay;
  const [states, nextStates, actions, rewards, targetNoise] = [
    batch.states,
    batch.nextStates,
    batch.actions,
    batch.rewards,
    batch.targetNoise,
  ].map((table) => table.write());
  const writeState = (
    target: Float32Array,
    index: number,
    row: number,
    soc: number,
    design: Design,
  ): void => {
    const start = index * batch.states.columns;
    copyContext(experience, row, target, start);
    writePlantFeatures(target, start + context.columns, soc, target[start], design, referenceDesign);
  };

  for (let index = 0; index < settings.batch; index++) {
    const at = random.index(transitionsIn(replay)) * TRANSITION.size;
    const row = values[at + TRANSITION.row];
    const sizes = at + TRANSITION.design;
    const design = { pvMw: values[sizes], batteryMw: values[sizes + 1], batteryMwh: values[sizes + 2] };
    writeState(states, index, row, values[at + TRANSITION.soc], design);
    // The end of the data is not the end of the plant, so the last row looks on to a state like its own.
    writeState(
      nextStates,
      index,
      Math.min(row + 1, context.rows - 1),
      values[at + TRANSITION.nextSoc],
      design,
    );
    for (let part = 0; part < ACTION_SIZE; part++)
      actions[index * ACTION_SIZE + part] = values[at + TRANSITION.action + part];
    rewards[index] = values[at + TRANSITION.reward] / settings.rewardUnitUsd;
  }
  for (let at = 0; at < targetNoise.length; at++) targetNoise[at] = settings.targetNoise * random.normal();
}

/** An agent that is trained in place. */
export interface LearningAgent {
  /** One update on a batch from replay: always the critic, and now and then the actor and the targets. */
  readonly update: (replay: ReplayBuffer) => void;
  /** A copy, which later updates leave alone. */
  readonly agent: () => Agent;
}

export function openAgent(
  { workspace }: Compute,
  start: Agent,
  experience: Experience,
  { settings: { ddpg: settings }, seed }: Pick<TrainingProblem, 'settings' | 'seed'>,
): LearningAgent {
  const [actor, critic] = [start.actor, start.critic].map((network) => openAdam(workspace, network));
  const [targetActor, targetCritic] = [start.targetActor, start.targetCritic].map((weights) =>
    keptCopyOf(workspace, weights),
  );
  const [states, nextStates] = range(2).map(() =>
    workspace.table(settings.batch, experience.context.columns + PLANT_FEATURE_SIZE),
  );
  const [actions, targetNoise, rewards] = [ACTION_SIZE, ACTION_SIZE, 1].map((columns) =>
    workspace.table(settings.batch, columns),
  );

  const findCriticGradient = workspace.kernel((ops) => {
    const networks = {
      critic: loadWeights(ops, critic.weights),
      targetActor: loadWeights(ops, targetActor),
      targetCritic: loadWeights(ops, targetCritic),
    };
    const batch = {
      states: ops.load(states),
      actions: ops.load(actions),
      rewards: ops.load(rewards),
      nextStates: ops.load(nextStates),
      targetNoise: ops.load(targetNoise),
    };
    storeGradients(
      ops,
      critic.gradient,
      criticGradients(ops, networks, batch, settings.discount ** experience.stepHours),
    );
  });
  const findActorGradient = workspace.kernel((ops) => {
    const networks = { actor: loadWeights(ops, actor.weights), critic: loadWeights(ops, critic.weights) };
    storeGradients(ops, actor.gradient, actorGradients(ops, networks, ops.load(states)));
  });
  const moveTargets = workspace.kernel((ops) => {
    const follow = (target: KeptTable, learned: KeptTable): void =>
      ops.store(
        target,
        ops.add(
          ops.load(target),
          times(ops, ops.sub(ops.load(learned), ops.load(target)), settings.targetRate),
        ),
      );
    follow(targetActor, actor.weights);
    follow(targetCritic, critic.weights);
  });

  const copyOf = (kept: KeptWeights): Weights => weightsFrom(kept.layout, kept.read().slice());
  return {
    update: (replay) => {
      const random = seededRandom(seed, 'replay batch', critic.updatesDone());
      drawBatch({ states, actions, rewards, nextStates, targetNoise }, replay, experience, settings, random);
      findCriticGradient();
      critic.step(settings.criticLearningRate);
      if (critic.updatesDone() % settings.actorEvery !== 0) return;
      findActorGradient();
      actor.step(settings.actorLearningRate);
      moveTargets();
    },
    agent: () => ({
      actor: actor.network(),
      critic: critic.network(),
      targetActor: copyOf(targetActor),
      targetCritic: copyOf(targetCritic),
    }),
  };
}
