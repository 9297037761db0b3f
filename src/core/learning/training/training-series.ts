import type { Matrix } from '../../math/matrix.js';
import type { Random } from '../../math/random.js';
import { CHANNELS, lengthOf, type Series } from '../../series/series.js';
import { encode, scaleObservations, type Encoded } from '../networks/encoder.js';
import { runForecaster, type ContextKind } from '../networks/forecaster.js';
import { pastOf, type Past, type TypicalDay } from '../networks/past.js';
import type { Weights } from '../networks/weights.js';
import { tensorsOf, type Tensor, type TensorOps } from './tensors.js';

/** WASM memory never shrinks, so long series go through in pieces. */
const CHUNK_ROWS = 1024;

/** A series with the forecaster's inputs and targets for every row. */
export interface EncodedSeries {
  readonly series: Series;
  readonly tables: Readonly<Record<keyof Encoded<unknown> | 'target', Matrix>>;
}

/** A series with what the actor is shown at every row. */
export interface TrainingSeries {
  readonly series: Series;
  readonly context: Matrix;
  readonly priceLevel: Float32Array;
}

export const pvForecastAt = ({ context }: TrainingSeries, row: number): number =>
  context.values[row * context.columns];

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

function inChunks<Name extends string>(
  ops: TensorOps,
  rows: number,
  compute: (start: number, end: number) => Record<Name, Tensor>,
): Record<Name, Matrix> {
  const tables = {} as Record<Name, Matrix>;
  for (let start = 0; start < rows; start += CHUNK_ROWS) {
    ops.freeingTensors(() => {
      const chunk = compute(start, Math.min(rows, start + CHUNK_ROWS));
      for (const name of Object.keys(chunk) as Name[]) {
        const columns = chunk[name].shape[1];
        tables[name] ??= { rows, columns, values: new Float32Array(rows * columns) };
        tables[name].values.set(ops.valuesOf(chunk[name]), start * columns);
      }
    });
  }
  return tables;
}

export const encodePast = (ops: TensorOps, { rows, history, latest }: Past): Encoded<Tensor> =>
  encode(ops, ops.fromValues(history, rows), ops.fromValues(latest, rows));

export function encodeSeries(ops: TensorOps, series: Series, typicalDay: TypicalDay): EncodedSeries {
  const tables = inChunks(ops, lengthOf(series), (start, end) => {
    const encoded = encodePast(ops, pastOf(series, typicalDay, start, end));
    const actual = ops.concat(
      CHANNELS.map((channel) =>
        ops.fromValues(Float32Array.from(series[channel].subarray(start, end)), end - start),
      ),
    );
    return { ...encoded, target: scaleObservations(ops, actual, 1, encoded.priceLevel) };
  });
  return { series, tables };
}

/** Builds the forecaster's inputs from each of a series' tables. */
export const encodedFrom = (tableOf: (name: keyof Encoded<unknown>) => Tensor): Encoded<Tensor> => ({
  features: tableOf('features'),
  sequence: tableOf('sequence'),
  baseline: tableOf('baseline'),
  priceLevel: tableOf('priceLevel'),
});

/** Runs the trained forecaster over a series, once for however many plants are then played on it. */
export function withContext(
  ops: TensorOps,
  { series, tables }: EncodedSeries,
  forecaster: Weights,
  kind: ContextKind,
): TrainingSeries {
  const { context } = inChunks(ops, lengthOf(series), (start, end) => {
    const past = encodedFrom((name) => {
      const { columns, values } = tables[name];
      return ops.fromValues(values.slice(start * columns, end * columns), end - start);
    });
    return { context: runForecaster(ops, tensorsOf(ops, forecaster), past, kind).context };
  });
  return { series, context, priceLevel: tables.priceLevel.values };
}
