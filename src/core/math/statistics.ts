export const meanOf = (values: readonly number[]): number =>
  values.reduce((sum, value) => sum + value, 0) / values.length;

/** The value with `share` of the others below it, interpolated as a spreadsheet's PERCENTILE does. */
export function quantileOf(values: readonly number[], share: number): number {
  const sorted = values.toSorted((a, b) => a - b);
  const position = share * (sorted.length - 1);
  const below = sorted[Math.floor(position)];
  return below + (sorted[Math.ceil(position)] - below) * (position % 1);
}

export interface MedianRange {
  readonly median: number;
  readonly min: number;
  readonly max: number;
}

export const medianRangeOf = (values: readonly number[]): MedianRange => ({
  median: quantileOf(values, 0.5),
  min: quantileOf(values, 0),
  max: quantileOf(values, 1),
});

/** Each value's place in rising order. Ties share the middle of their places. */
function ranksOf(values: readonly number[]): number[] {
  const sorted = values.toSorted((a, b) => a - b);
  return values.map((value) => (sorted.indexOf(value) + sorted.lastIndexOf(value)) / 2);
}

/** Pearson's: 1 when one list is the other, scaled and shifted. NaN if either is constant. */
export function correlationOf(xs: readonly number[], ys: readonly number[]): number {
  const meanX = meanOf(xs);
  const meanY = meanOf(ys);
  let sumXY = 0;
  let sumXX = 0;
  let sumYY = 0;
  for (let at = 0; at < xs.length; at++) {
    const x = xs[at] - meanX;
    const y = ys[at] - meanY;
    sumXY += x * y;
    sumXX += x * x;
    sumYY += y * y;
  }
  return sumXY / Math.sqrt(sumXX * sumYY);
}

/** Spearman's: 1 when two lists rise and fall together. One spike that both share does not sway it. */
export const rankCorrelationOf = (xs: readonly number[], ys: readonly number[]): number =>
  correlationOf(ranksOf(xs), ranksOf(ys));

/** CVaR: the mean of the worst `share` of the values. */
export const meanOfWorst = (values: readonly number[], share: number): number =>
  meanOf(values.toSorted((a, b) => a - b).slice(0, Math.max(1, Math.round(share * values.length))));
