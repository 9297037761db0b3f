import { repeat } from '../../math/lists.js';
import type { Random } from '../../math/random.js';
import { CHANNELS, MAX_PV, PRICE_CHANNELS } from '../../series/series.js';
import {
  FEATURE_SIZE,
  SEQUENCE_STEP_SIZE,
  SEQUENCE_STEPS,
  standardised,
  unscaleObservation,
  type Encoded,
} from './encoder.js';
import type { Ops } from './ops.js';
import { layerOf, newLayer, type Weights } from './weights.js';

const HEAD_UNITS = 64;
/** Corrections to the baseline are small; this lets ordinary learning rates find them. */
export const CORRECTION_SIZES = [0.1, ...PRICE_CHANNELS.map(() => 0.25)];
/** The largest scaled price that is forecast: e^12 times the price level. */
const MAX_SCALED_PRICE = 12;

export function newForecaster(lstmUnits: number, random: Random): Weights {
  const forgetGateOpen = [0, 0, 1, 0].flatMap((bias) => repeat(bias, lstmUnits));
  return {
    ...newLayer('lstm', SEQUENCE_STEP_SIZE + lstmUnits, forgetGateOpen, 1, random),
    ...newLayer('head', lstmUnits + FEATURE_SIZE, repeat(0, HEAD_UNITS), 2, random),
    ...newLayer('correction', HEAD_UNITS, repeat(0, CHANNELS.length), 0.01, random),
  };
}

export interface Prediction<T> {
  /** PV and the four prices, scaled. PV is not yet held to its range. */
  readonly scaled: T;
  readonly hidden: T;
  readonly cell: T;
  /** The input and the output of the layer between the LSTM and the correction. */
  readonly headInput: T;
  readonly head: T;
}

export function predict<T>(
  ops: Ops<T>,
  weights: Readonly<Record<string, T>>,
  past: Encoded<T>,
): Prediction<T> {
  const { hidden, cell } = ops.lstm(past.sequence, SEQUENCE_STEPS, layerOf(weights, 'lstm'));
  const headInput = ops.concat([hidden, past.features]);
  const head = ops.relu(ops.dense(headInput, layerOf(weights, 'head')));
  const correction = ops.mul(ops.dense(head, layerOf(weights, 'correction')), ops.constant(CORRECTION_SIZES));
  return { scaled: ops.add(past.baseline, correction), hidden, cell, headInput, head };
}

export interface ForecasterOutput<T> {
  /** The interval's PV and four prices, in the data's units. */
  readonly forecast: T;
  /** What the actor knows of the market. Its first column is the PV forecast. */
  readonly context: T;
}

/** `full` is the forecast, the LSTM's hidden state and the scaled past. `state` is the paper's: hidden and cell state. */
export type ContextKind = 'full' | 'state';

export const contextSize = (lstmUnits: number, kind: ContextKind): number =>
  kind === 'full' ? CHANNELS.length + lstmUnits + FEATURE_SIZE : 1 + 2 * lstmUnits;

export function runForecaster<T>(
  ops: Ops<T>,
  weights: Readonly<Record<string, T>>,
  past: Encoded<T>,
  kind: ContextKind,
): ForecasterOutput<T> {
  const { scaled, hidden, cell } = predict(ops, weights, past);
  const pv = ops.clip(ops.columns(scaled, 0, 1), 0, MAX_PV);
  const prices = ops.clip(ops.columns(scaled, 1, PRICE_CHANNELS.length), -MAX_SCALED_PRICE, MAX_SCALED_PRICE);
  return {
    forecast: unscaleObservation(ops, ops.concat([pv, prices]), past.priceLevel),
    context: ops.concat(
      kind === 'full' ? [pv, standardised(ops, prices), hidden, past.features] : [pv, hidden, cell],
    ),
  };
}
