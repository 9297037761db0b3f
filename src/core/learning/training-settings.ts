import { ddpgSchema } from '../ddpg/settings.js';
import { HOURS_PER_YEAR } from '../economics.js';
import { defaultsOf, numberField, wholeField, type Overrides, type Values } from '../settings.js';

export const trainingSchema = {
  forecaster: {
    updates: wholeField(1000, 1, 1e6, 'Gradient steps of the forecaster'),
    batch: wholeField(192, 1, 4096, 'Intervals in each step'),
    learningRate: numberField(0.004, 1e-7, 1, 'Peak rate for Adam'),
    lstmUnits: wholeField(24, 1, 256, "Size of the LSTM's state"),
  },
  pathwise: {
    updates: wholeField(3000, 1, 1e6, 'Gradient steps of the actor'),
    windows: wholeField(
      24,
      1,
      1024,
      'Stretches of data played in each step; finer data plays fewer, down to 24',
    ),
    windowHours: wholeField(32, 2, 168, 'Length of each stretch'),
    learningRate: numberField(0.01, 1e-7, 1, 'Peak rate for Adam'),
    hiddenUnits: wholeField(64, 1, 256, 'Width of each hidden layer of the actor'),
    hiddenLayers: wholeField(2, 1, 4, 'Hidden layers of the actor'),
    noise: numberField(0.6, 0, 10, 'Exploration on the logits at the start; it fades to nothing'),
    logitPenalty: numberField(0.001, 0, 1, 'Cost of logits past the ends of the action range'),
    leftoverValue: numberField(
      1,
      0,
      2,
      'Worth of energy left when a stretch ends, as a share of the price level',
    ),
    weightDecay: numberField(0.05, 0, 10, 'Shrinks the weights, in proportion to the learning rate'),
    spikeDamping: numberField(
      0.7,
      0,
      1,
      'How far a stretch with a price spike is made to count as an ordinary one',
    ),
    gradientLimit: numberField(
      2,
      0,
      1000,
      'Longest gradient, in multiples of the recent ones; 0 for no limit',
    ),
  },
  ddpg: ddpgSchema,
  variation: {
    strength: numberField(1, 0, 3, 'How far the varied copies of the data stray from it'),
    share: numberField(0.7, 0, 1, 'Fraction of training that uses varied copies'),
    reshaping: numberField(1, 0, 3, 'How far prices in the copies change their daily shapes'),
    scarcity: numberField(1, 0, 3, 'How dear the spells of scarcity in the copies are'),
  },
} as const;

export type TrainingSettings = Values<typeof trainingSchema>;
export type TrainingOverrides = Overrides<TrainingSettings>;

export const defaultTraining: TrainingSettings = defaultsOf(trainingSchema);

/** What Sunstack 0.1 trained with. A run that it began carries on with these. */
export const EARLIER_DEFAULTS: TrainingOverrides = {
  pathwise: { windows: 32, windowHours: 24, learningRate: 0.007, spikeDamping: 0, gradientLimit: 0 },
  variation: { reshaping: 0, scarcity: 0 },
};

/** Short data is learned in fewer steps: the defaults fall with the root of its length, to a third for a week or so. */
export function defaultTrainingFor(hours: number): TrainingSettings {
  const share = Math.min(1, Math.max(1 / 3, Math.sqrt(hours / HOURS_PER_YEAR)));
  const { forecaster, pathwise } = defaultTraining;
  return {
    ...defaultTraining,
    forecaster: { ...forecaster, updates: Math.round(share * forecaster.updates) },
    pathwise: { ...pathwise, updates: Math.round(share * pathwise.updates) },
  };
}

/** A short warm-up, then a cosine from the peak down to nearly nothing. */
export function learningRateAt(peak: number, update: number, updates: number): number {
  const warmUp = Math.min(1, (update + 1) / (0.02 * updates));
  return peak * warmUp * (0.01 + 0.99 * Math.cos((Math.PI * update) / (2 * updates)) ** 2);
}
