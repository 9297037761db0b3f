import type { Matrix } from '../../math/matrix.js';
import type { Random } from '../../math/random.js';

export type Weights = Readonly<Record<string, Matrix>>;

/** A layer's weights. An LSTM's kernel takes its input and then its state, and gives gates i, o, f, c. */
export interface LayerWeights<T> {
  readonly kernel: T;
  readonly bias: T;
}

export const layerOf = <T>(weights: Readonly<Record<string, T>>, name: string): LayerWeights<T> => ({
  kernel: weights[`${name}.kernel`],
  bias: weights[`${name}.bias`],
});

/** A layer whose outputs start with a variance of `gain` times that of its inputs. */
export function newLayer(
  name: string,
  inputs: number,
  bias: readonly number[],
  gain: number,
  random: Random,
): Weights {
  const deviation = Math.sqrt(gain / inputs);
  const values = Float32Array.from({ length: inputs * bias.length }, () => deviation * random.normal());
  return {
    [`${name}.kernel`]: { rows: inputs, columns: bias.length, values },
    [`${name}.bias`]: { rows: 1, columns: bias.length, values: Float32Array.from(bias) },
  };
}
