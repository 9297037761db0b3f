import { pathwiseGradient } from './pathwise/gradient.js';
import { tradingScoring } from './trading/design-scoring.js';
import { tradingGradient } from './trading/gradient.js';
import { designScoring } from './training/design-scoring.js';
import { forecasterGradient } from './training/forecaster-gradient.js';
import type { ParallelWork } from './training/parallel.js';
import { forecasting } from './training/training-series.js';

/** All the work that learners share among threads. */
export const PARALLEL_WORK: readonly ParallelWork<never, never, unknown>[] = [
  forecasterGradient,
  forecasting,
  pathwiseGradient,
  designScoring,
  tradingGradient,
  tradingScoring,
];
