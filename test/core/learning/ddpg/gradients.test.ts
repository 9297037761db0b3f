import { expect, it } from 'vitest';
import { actorGradients, criticGradients } from '../../../../src/core/learning/ddpg/gradients.js';
import { newActorAndCritic, outputOf } from '../../../../src/core/learning/ddpg/networks.js';
import { squashLogits } from '../../../../src/core/learning/networks/actor.js';
import { keptCopyOf, loadWeights } from '../../../../src/core/learning/training/kept-weights.js';
import { sumOver } from '../../../../src/core/math/lists.js';
import { seededRandom } from '../../../../src/core/math/random.js';
import { computeOn, movedAlong, outputsOf } from '../../../support/training.js';

const [ROWS, CONTEXT, STATE] = [10, 5, 11];
const random = seededRandom(2, 'test');
const { actor, critic } = newActorAndCritic(CONTEXT, 12, 2, random);
critic['layer3.kernel'].values.forEach((value, at, values) => (values[at] = 10 * value));
const drawn = (columns, draw) => ({
  rows: ROWS,
  columns,
  values: Float32Array.from({ length: ROWS * columns }, draw),
});
const inputs = [drawn(STATE, random.normal), drawn(7, random.uniform), drawn(1, random.uniform)];

const worthOf = (ops, weights, states, actions) =>
  outputOf(
    ops,
    weights,
    ops.concat([states, ops.mul(ops.sub(actions, ops.constant([0.5])), ops.constant([4]))]),
  );

it.each([
  [
    'critic',
    // With no discount, the target is the reward alone.
    (ops, { actor, critic }, states, actions, rewards) =>
      criticGradients(
        ops,
        { critic, targetActor: actor, targetCritic: critic },
        { states, actions, rewards, nextStates: states, targetNoise: actions },
        0,
      ),
    (ops, { critic }, states, actions, rewards) => {
      const error = ops.sub(worthOf(ops, critic, states, actions), rewards);
      return ops.mul(ops.mul(error, error), ops.constant([0.5]));
    },
  ],
  [
    'actor',
    actorGradients,
    (ops, { actor, critic }, states) =>
      ops.mul(
        worthOf(ops, critic, states, squashLogits(ops, outputOf(ops, actor, states)).actions),
        ops.constant([-1]),
      ),
  ],
])("the %s's gradient is the slope of its loss", async (network, gradientsOf, lossesOf) => {
  const { workspace } = await computeOn();
  const start = { actor, critic };
  const computed = (networks, shapes, body) => {
    const kept = Object.entries(networks).map(([name, weights]) => [name, keptCopyOf(workspace, weights)]);
    return outputsOf(workspace, inputs, shapes, (ops, ...given) =>
      body(
        ops,
        Object.fromEntries(kept.map(([name, weights]) => [name, loadWeights(ops, weights)])),
        ...given,
      ),
    );
  };
  const lossAt = (weights) =>
    sumOver(
      [...computed({ ...start, [network]: weights }, [[ROWS, 1]], (...given) => [lossesOf(...given)])[0]],
      Number,
    );

  for (const [name, { rows, columns }] of Object.entries(start[network])) {
    const [gradient] = computed(start, [[rows, columns]], (...given) => [
      new Map(gradientsOf(...given)).get(name),
    ]);
    const length = Math.hypot(...gradient);
    const uphill = gradient.map((value) => value / length);
    const [ahead, behind] = [1e-3, -1e-3].map((distance) =>
      lossAt(movedAlong(start[network], name, uphill, distance)),
    );
    expect((ahead - behind) / 2e-3 / length, name).toBeCloseTo(1, 1);
  }
});
