import { ACTION_SIZE } from '../../market/action.js';
import { range, repeat } from '../../math/lists.js';
import type { Matrix } from '../../math/matrix.js';
import type { Random } from '../../math/random.js';
import { laterLayerNames, PLANT_FEATURE_SIZE, STARTING_LOGITS } from '../networks/actor.js';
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

/** Moves a target network part of the way towards the one it follows. */
export const softUpdate = (target: Weights, learned: Weights, rate: number): Weights =>
  Object.fromEntries(
    Object.entries(target).map(([name, matrix]) => {
      const towards = learned[name].values;
      const values = matrix.values.slice();
      for (let at = 0; at < values.length; at++) values[at] += rate * (towards[at] - values[at]);
      return [name, { ...matrix, values }];
    }),
  );

/**
 * Runs a network on one state in plain arithmetic. Actors play one step at a time, on threads that have no
 * TensorFlow. The result is overwritten by the next call.
 */
export function plainForwardPass(network: Weights): (state: Float32Array) => Float64Array {
  const layers = layersOf(network);
  const outputs = layers.map(({ bias }) => new Float64Array(bias.columns));
  const widened = new Float64Array(layers[0].kernel.rows);
  return (state) => {
    widened.set(state);
    let input: Float64Array = widened;
    layers.forEach(({ kernel: { rows, columns, values }, bias }, index) => {
      const output = outputs[index];
      output.set(bias.values);
      for (let row = 0; row < rows; row++) {
        const value = input[row];
        // Skipping what is not above zero is the ReLU, and halves the work.
        if (index > 0 && value <= 0) continue;
        for (let column = 0, at = row * columns; column < columns; column++)
          output[column] += value * values[at++];
      }
      input = output;
    });
    return input;
  };
}
