import { persistenceForecasts } from '../../core/forecasting/persistence.js';
import type { Action } from '../../core/market/action.js';
import { sumOver } from '../../core/math/lists.js';
import { byChannel, CHANNELS, lengthOf, type Series } from '../../core/series/series.js';
import {
  firstRowsOf,
  type ContextTable,
  type PreparedSeries,
} from '../../core/simulation/prepared-series.js';

/** What a policy makes of every row of some files, held once, in memory that threads share. */
export interface ForecastTable {
  /** The files end to end, for paths that jump between them. Its timestamps and its step are the first file's. */
  readonly whole: PreparedSeries;
  /** The row of `whole` at which each file starts. */
  readonly firstRows: readonly number[];
  /** Views of `whole`. */
  readonly byFile: readonly PreparedSeries[];
}

const sharedSingles = (length: number): Float32Array =>
  new Float32Array(new SharedArrayBuffer(length * Float32Array.BYTES_PER_ELEMENT));

function sharedJoin(parts: readonly Float64Array[]): Float64Array {
  const joined = new Float64Array(new SharedArrayBuffer(sumOver(parts, ({ byteLength }) => byteLength)));
  let at = 0;
  for (const part of parts) {
    joined.set(part, at);
    at += part.length;
  }
  return joined;
}

const joinedSeries = (all: readonly Series[]): Series => ({
  ...all[0],
  ...byChannel((channel) => sharedJoin(all.map((series) => series[channel]))),
});

function tableOver(all: readonly Series[], whole: PreparedSeries): ForecastTable {
  const { policyInput, pvForecasts, forecast } = whole;
  const firstRows = firstRowsOf(all);
  const byFile = all.map((series, file): PreparedSeries => {
    const [start, end] = [firstRows[file], firstRows[file] + lengthOf(series)];
    const rowsOf = (values: Float32Array, columns: number): Float32Array =>
      values.subarray(start * columns, end * columns);
    return {
      series: { ...series, ...byChannel((channel) => whole.series[channel].subarray(start, end)) },
      pvForecasts: pvForecasts.subarray(start, end),
      policyInput:
        'values' in policyInput
          ? { ...policyInput, rows: end - start, values: rowsOf(policyInput.values, policyInput.columns) }
          : policyInput,
      forecast: forecast && rowsOf(forecast, CHANNELS.length),
    };
  });
  return { whole, firstRows, byFile };
}

export const constantPolicyTable = (all: readonly Series[], action: Action): ForecastTable =>
  tableOver(all, {
    series: joinedSeries(all),
    policyInput: action,
    pvForecasts: sharedJoin(all.map(persistenceForecasts)),
  });

/** The model's forecasts are yet to be written in. */
export function blankModelTable(
  all: readonly Series[],
  context: Pick<ContextTable, 'columns' | 'trainedExportMw'>,
): ForecastTable {
  const rows = sumOver(all, lengthOf);
  return tableOver(all, {
    series: joinedSeries(all),
    policyInput: { ...context, rows, values: sharedSingles(rows * context.columns) },
    pvForecasts: sharedSingles(rows),
    forecast: sharedSingles(rows * CHANNELS.length),
  });
}
