/** The coefficients of three unknowns, and then the limit on their sum: a·x + b·y + c·z ≤ limit. */
export type Inequality = readonly [x: number, y: number, z: number, limit: number];

/** It is empty when `low` is above `high`. */
export interface Span {
  readonly low: number;
  readonly high: number;
}

const EMPTY: Span = { low: Infinity, high: -Infinity };

/** Written so that a span with NaN is empty. */
export const isEmpty = ({ low, high }: Span): boolean => !(low <= high);

/** The least span that holds both. */
export function hullOf(a: Span, b: Span): Span {
  if (isEmpty(a) || isEmpty(b)) return isEmpty(a) ? b : a;
  return { low: Math.min(a.low, b.low), high: Math.max(a.high, b.high) };
}

/** Fourier–Motzkin elimination: each limit from above on an unknown is paired with each from below. */
function without(unknown: 1 | 2, all: readonly Inequality[]): Inequality[] {
  const left = all.filter((each) => each[unknown] === 0);
  for (const above of all) {
    if (!(above[unknown] > 0)) continue;
    for (const below of all) {
      const p = -below[unknown];
      const q = above[unknown];
      if (!(p > 0)) continue;
      const y = unknown === 1 ? 0 : p * above[1] + q * below[1];
      left.push([p * above[0] + q * below[0], y, 0, p * above[3] + q * below[3]]);
    }
  }
  return left;
}

/** The values of x for which some y and z meet every inequality. */
export function spanOfFirst(all: readonly Inequality[]): Span {
  let [low, high] = [-Infinity, Infinity];
  for (const each of without(1, without(2, all))) {
    if (each[0] > 0) high = Math.min(high, each[3] / each[0]);
    else if (each[0] < 0) low = Math.max(low, each[3] / each[0]);
    else if (!(each[3] >= 0)) return EMPTY;
  }
  return { low, high };
}
