/** The mean of `steps` values from `start`. */
export type WindowMean = (start: number, steps: number) => number;

function windowMeanOf(values: Float64Array): WindowMean {
  const sums = new Float64Array(values.length + 1);
  values.forEach((value, row) => (sums[row + 1] = sums[row] + value));
  return (start, steps) => (steps === 1 ? values[start] : (sums[start + steps] - sums[start]) / steps);
}

/** For each row, the weighted mean at that time of day over earlier days. It reaches a day past the end. */
function usualValues(values: Float64Array, stepsPerDay: number, dayWeight: number): Float64Array {
  const usual = new Float64Array(values.length + stepsPerDay);
  for (let row = stepsPerDay; row < usual.length; row++) {
    const newestShare = (1 - dayWeight) / (1 - dayWeight ** Math.floor(row / stepsPerDay));
    const before = usual[row - stepsPerDay];
    usual[row] = before + newestShare * (values[row - stepsPerDay] - before);
  }
  return usual;
}

/** Each day counts this much as the day after it. */
const DAY_WEIGHTS = { usual: 0.8, longRun: 0.95 } as const;

/** A row's `usual` and `longRun` come from a day before it or earlier, and are 0 on the first day. */
export interface DailyProfile {
  readonly actual: WindowMean;
  /** Over about the last five days. */
  readonly usual: WindowMean;
  /** Over about the last twenty. */
  readonly longRun: WindowMean;
}

export const dailyProfileOf = (values: Float64Array, stepsPerDay: number): DailyProfile => ({
  actual: windowMeanOf(values),
  usual: windowMeanOf(usualValues(values, stepsPerDay, DAY_WEIGHTS.usual)),
  longRun: windowMeanOf(usualValues(values, stepsPerDay, DAY_WEIGHTS.longRun)),
});
