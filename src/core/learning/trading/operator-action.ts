// The operator's fractions as a battery curve. It is part of the model format, and is compiled with the rules.
import type { BatteryPoint, DispatchAction } from '../../market/trading.js';

/** The order of the operator's outputs. Each is a fraction from 0 to 1. */
export const OPERATOR_PARTS = [
  'value',
  'margin',
  'chargeGap1',
  'chargeGap2',
  'chargeGap3',
  'dischargeGap1',
  'dischargeGap2',
  'dischargeGap3',
  'chargeShare1',
  'chargeShare2',
  'dischargeShare1',
  'dischargeShare2',
  'store',
  'absorb',
  'swap',
] as const;

export const OPERATOR_ACTION_SIZE = OPERATOR_PARTS.length;

/** Starts with gentle slopes either side of the anchor, so that most prices meet one and give a gradient. */
export const OPERATOR_STARTING_LOGITS: readonly number[] = [
  0, -0.7, 0, 0, 0, 0, 0, 0, 0, 0.7, 0, 0.7, 1.5, 0, -1.5,
];

/** The first terms of sinh, which undoes the scaling of prices. The compiled rules have no exponential. */
function unscaled(scaled: number): number {
  const square = scaled * scaled;
  return scaled * (1 + square * (1 / 6 + square * (1 / 120 + square * (1 / 5040))));
}

/** Fine for small fractions, and wide enough at 1 to keep energy for a spike. Steeper slopes made training unsteady. */
const gapOf = (fraction: number): number =>
  0.04 + 0.1 * fraction + 2.5 * (fraction * fraction) * (fraction * fraction);

/** What the operator takes stored energy to be worth, as a scaled price, from its first fraction. */
export function scaledValueOf(fraction: number, anchor: number): number {
  const lean = 2 * fraction - 1;
  return anchor + lean * (0.8 + 2.2 * lean * lean);
}

/**
 * The battery rests within a margin either side of the value of its energy. Beyond that, three slopes each way lead to
 * all of its free power.
 */
export function batteryCurveOf(parts: ArrayLike<number>, anchor: number, levelUsd: number): BatteryPoint[] {
  const value = scaledValueOf(parts[0], anchor);
  const side = (sign: number, gaps: number, shares: number): BatteryPoint[] => {
    const rest = value + sign * gapOf(parts[1]);
    const first = rest + sign * gapOf(parts[gaps]);
    const second = first + sign * gapOf(parts[gaps + 1]);
    const whole = second + sign * gapOf(parts[gaps + 2]);
    return [
      { usdPerMwh: levelUsd * unscaled(rest), share: 0 },
      { usdPerMwh: levelUsd * unscaled(first), share: sign * parts[shares] * parts[shares + 1] },
      { usdPerMwh: levelUsd * unscaled(second), share: sign * parts[shares + 1] },
      { usdPerMwh: levelUsd * unscaled(whole), share: sign },
    ];
  };
  const charging = side(-1, 2, 8);
  return [charging[3], charging[2], charging[1], charging[0], ...side(1, 5, 10)];
}

export const dispatchActionOf = (parts: ArrayLike<number>): DispatchAction => ({
  store: parts[12],
  absorb: parts[13],
  swap: parts[14],
});
