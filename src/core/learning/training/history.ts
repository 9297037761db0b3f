import type { Design } from '../../plant/design.js';

export interface CurvePoint {
  readonly update: number;
  readonly design: Design;
  readonly annualOperating: number;
  readonly annualNetProfit: number;
}

/** Measured on the training hours as training goes. These steer and illustrate; they are not results. */
export interface TrainingHistory {
  readonly forecaster: readonly { readonly update: number; readonly loss: number }[];
  readonly actor: readonly CurvePoint[];
}

export const withPoint = (history: TrainingHistory, point: CurvePoint): TrainingHistory => ({
  ...history,
  actor: [...history.actor, point],
});
