import type { Action } from '../market/action.js';
import { sumOver } from '../math/lists.js';
import type { Matrix } from '../math/matrix.js';
import { lengthOf, type Series } from '../series/series.js';

/** A learned policy's context for each row. */
export interface ContextTable extends Matrix {
  /** The export limit that the policy was trained on, to which designs are scaled for it. */
  readonly trainedExportMw: number;
}

/** A series with what a policy makes of it, worked out once for all the plants that play it. */
export interface PreparedSeries {
  readonly series: Series;
  readonly pvForecasts: Float32Array | Float64Array;
  /** A learned policy has a context for each row, and a constant one has its action. */
  readonly policyInput: ContextTable | Action;
  /** A learned policy's forecast of all five channels. */
  readonly forecast?: Float32Array;
}

/** The row at which each series starts when they are joined end to end. */
export const firstRowsOf = (all: readonly Series[]): number[] =>
  all.map((_, index) => sumOver(all.slice(0, index), lengthOf));
