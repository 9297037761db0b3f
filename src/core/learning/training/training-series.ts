import { copyRun, type Matrix } from '../../math/matrix.js';
import type { Random } from '../../math/random.js';
import { CHANNELS, lengthOf, type Series } from '../../series/series.js';
import { encode } from '../networks/encoder.js';
import { contextSize, runForecaster, type ContextKind } from '../networks/forecaster.js';
import {
  HISTORY_SIZE,
  LATEST_SIZE,
  pastSourceOf,
  pastWriter,
  type PastSource,
  type TypicalDay,
} from '../networks/past.js';
import { layerOf, type Weights } from '../networks/weights.js';
import { keptCopyOf, loadWeights } from './kept-weights.js';
import { sharedFloats, sharedSeries, type Compute, type ParallelWork } from './parallel.js';

/** A series with what the actor is shown at every row. */
export interface TrainingSeries {
  readonly series: Series;
  readonly context: Matrix;
  readonly priceLevel: Float32Array;
}

export const pvForecastAt = ({ context }: TrainingSeries, row: number): number =>
  context.values[row * context.columns];

export function copyContext(
  { context }: Pick<TrainingSeries, 'context'>,
  row: number,
  target: Float32Array,
  at: number,
): void {
  copyRun(context.values, row * context.columns, context.columns, target, at);
}

/** The training files, and made-up variations on them. */
export interface TrainingCopies<T> {
  readonly real: readonly T[];
  readonly varied: readonly T[];
}

/** Longer series are chosen more often, so that every hour counts alike. */
export function chooseCopy<T extends { readonly series: Series }>(
  { real, varied }: TrainingCopies<T>,
  variedShare: number,
  random: Random,
): T {
  const isVaried = varied.length > 0 && random.uniform() < variedShare;
  if (!isVaried && real.length === 1) return real[0];
  const copies = isVaried ? varied : real;
  let row = random.index(copies.reduce((rows, { series }) => rows + lengthOf(series), 0));
  return copies.find(({ series }) => (row -= lengthOf(series)) < 0) as T;
}

/** The forecaster's inputs are 30 times the size of the data, so they are worked out from this each time, never kept. */
export const sharedPastOf = (series: Series, typicalDay: TypicalDay): PastSource =>
  pastSourceOf(sharedSeries(series), typicalDay, 0, sharedFloats(lengthOf(series) * CHANNELS.length));

interface ForecastingSetup {
  readonly forecaster: Weights;
  readonly kind: ContextKind;
  readonly chunkRows: number;
}

/** Fills rows of `copy`, whose memory is shared. */
export const forecasting: ParallelWork<ForecastingSetup, { past: PastSource; copy: TrainingSeries }, void> = {
  name: 'forecasting',
  open: ({ workspace }, { forecaster, kind, chunkRows }) => {
    const weights = keptCopyOf(workspace, forecaster);
    const [history, latest, context, priceLevel] = [
      HISTORY_SIZE,
      LATEST_SIZE,
      contextSizeOf(forecaster, kind),
      1,
    ].map((columns) => workspace.table(chunkRows, columns));
    const forecast = workspace.kernel((ops) => {
      const past = encode(ops, ops.load(history), ops.load(latest));
      ops.store(context, runForecaster(ops, loadWeights(ops, weights), past, kind).context);
      ops.store(priceLevel, past.priceLevel);
    });
    return ({ past, copy }) => {
      const writePast = pastWriter(past);
      return ({ start, count }) => {
        for (let first = start; first < start + count; first += chunkRows) {
          const rows = Math.min(chunkRows, start + count - first);
          const [historyValues, latestValues] = [history.write(), latest.write()];
          for (let index = 0; index < rows; index++)
            writePast(first + index, historyValues, latestValues, index);
          forecast();
          copyRun(context.read(), 0, rows * context.columns, copy.context.values, first * context.columns);
          copyRun(priceLevel.read(), 0, rows, copy.priceLevel, first);
        }
      };
    };
  },
};

const contextSizeOf = (forecaster: Weights, kind: ContextKind): number =>
  contextSize(layerOf(forecaster, 'lstm').bias.columns / 4, kind);

/** On fused kernels, few enough rows to stay in the processor's cache. On stock ones, few enough to bound memory. */
const [FEWEST_CHUNK_ROWS, MOST_CHUNK_ROWS] = [16, 384];

/** Runs the trained forecaster over a series, once for however many plants are then played on it. */
export function openForecasting(
  compute: Compute,
  forecaster: Weights,
  kind: ContextKind,
): (past: PastSource) => TrainingSeries {
  const chunkRows = compute.cut(MOST_CHUNK_ROWS, FEWEST_CHUNK_ROWS)[0].count;
  const ask = compute.open(forecasting, { forecaster, kind, chunkRows });
  return (past) => {
    const [rows, columns] = [lengthOf(past.series), contextSizeOf(forecaster, kind)];
    const copy = {
      series: past.series,
      context: { rows, columns, values: sharedFloats(rows * columns) },
      priceLevel: sharedFloats(rows),
    };
    ask({ past, copy }, compute.cut(rows, chunkRows));
    return copy;
  };
}
