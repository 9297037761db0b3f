import { ACTION_SIZE } from '../../market/action.js';
import { range, repeat } from '../../math/lists.js';
import type { Matrix } from '../../math/matrix.js';
import type { Random } from '../../math/random.js';
import { laterLayerNames, PLANT_FEATURE_SIZE, STARTING_LOGITS } from '../networks/actor.js';
import type { Ops } from '../networks/ops.js';
import { layerOf, newLayer, type LayerWeights, type Weights } from '../networks/weights.js';

/** The layers of a plain network whose weights are named `layer1`, `layer2` and so on. */
export const layersOf = <T>(weights: Readonly<Record<string, T>>): LayerWeights<T>[] =>
  range(Object.keys(weights).length / 2, 1).map((number) => layerOf(weights, `layer${number}`));

function newNetwork(
  inputs: number,
  units: number,
  hiddenLayers: number,
  outputBias: readonly number[],
  random: Random,
): Weights {
  const hidden = range(hiddenLayers, 1).map((number) =>
    newLayer(`layer${number}`, number === 1 ? inputs : units, repeat(0, units), 2, random),
  );
  return Object.assign(
    {},
    ...hidden,
    newLayer(`layer${hiddenLayers + 1}`, units, outputBias, 0.01, random),
  ) as Weights;
}

/** A state is the market's context and then the plant's features. The critic takes the action after it. */
export const newActorAndCritic = (
  contextSize: number,
  units: number,
  hiddenLayers: number,
  random: Random,
): { actor: Weights; critic: Weights } => ({
  actor: newNetwork(contextSize + PLANT_FEATURE_SIZE, units, hiddenLayers, STARTING_LOGITS, random),
  critic: newNetwork(contextSize + PLANT_FEATURE_SIZE + ACTION_SIZE, units, hiddenLayers, [0], random),
});

/** The same actor under the names that scoring and export use, with its first layer in two parts. */
export function asActor(network: Weights): Weights {
  const [first, ...later] = layersOf(network);
  const { columns, rows, values } = first.kernel;
  const marketRows = rows - PLANT_FEATURE_SIZE;
  const named: [string, LayerWeights<Matrix>][] = [
    [
      'market',
      {
        kernel: { rows: marketRows, columns, values: values.slice(0, marketRows * columns) },
        bias: first.bias,
      },
    ],
    [
      'plant',
      {
        kernel: { rows: PLANT_FEATURE_SIZE, columns, values: values.slice(marketRows * columns) },
        bias: { ...first.bias, values: new Float32Array(columns) },
      },
    ],
    ...laterLayerNames(later.length).map((name, index): [string, LayerWeights<Matrix>] => [
      name,
      later[index],
    ]),
  ];
  return Object.fromEntries(
    named.flatMap(([name, { kernel, bias }]) => [
      [`${name}.kernel`, kernel],
      [`${name}.bias`, bias],
    ]),
  );
}

/** Each layer's input, then the output. */
export function layerValues<T>(ops: Ops<T>, weights: Readonly<Record<string, T>>, input: T): T[] {
  const layers = layersOf(weights);
  const values = [input];
  layers.forEach((layer, index) => {
    const sum = ops.dense(values[index], layer);
    values.push(index < layers.length - 1 ? ops.relu(sum) : sum);
  });
  return values;
}

export const outputOf = <T>(ops: Ops<T>, weights: Readonly<Record<string, T>>, input: T): T =>
  layerValues(ops, weights, input).at(-1) as T;
