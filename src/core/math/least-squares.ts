/** A linear fit that learns one case at a time. */
export interface RunningFit {
  readonly predict: (features: Float64Array) => number;
  readonly learn: (features: Float64Array, target: number, weight: number) => void;
}

/**
 * Recursive least squares. The coefficients start at `prior`, which counts for as much as `ridge` of squared
 * features, so a fit with few cases stays near it.
 */
export function runningFit(prior: readonly number[], ridge: number): RunningFit {
  const size = prior.length;
  const coefficients = Float64Array.from(prior);
  const inverse = new Float64Array(size * size).map((_, at) => (at % (size + 1) === 0 ? 1 / ridge : 0));
  const gain = new Float64Array(size);

  const dot = (values: Float64Array, offset: number, features: Float64Array): number => {
    let sum = 0;
    for (let at = 0; at < size; at++) sum += values[offset + at] * features[at];
    return sum;
  };
  const predict: RunningFit['predict'] = (features) => dot(coefficients, 0, features);

  const learn: RunningFit['learn'] = (features, target, weight) => {
    for (let row = 0; row < size; row++) gain[row] = dot(inverse, row * size, features);
    const share = 1 / (1 / weight + dot(gain, 0, features));
    const error = target - predict(features);
    for (let row = 0; row < size; row++) {
      coefficients[row] += share * gain[row] * error;
      for (let column = 0; column < size; column++)
        inverse[row * size + column] -= share * (gain[row] * gain[column]);
    }
  };
  return { predict, learn };
}
