import type { LayerWeights } from './weights.js';

/**
 * The operations that the networks are written in, on tables with a row for each case. TensorFlow.js
 * runs them and the exporter turns them into ONNX nodes, so each network is defined once.
 */
export interface Ops<T> {
  /** One row, repeated for every case. */
  readonly constant: (values: readonly number[]) => T;
  readonly table: (rows: readonly (readonly number[])[]) => T;
  readonly add: (a: T, b: T) => T;
  readonly sub: (a: T, b: T) => T;
  readonly mul: (a: T, b: T) => T;
  readonly div: (a: T, b: T) => T;
  readonly abs: (a: T) => T;
  readonly sign: (a: T) => T;
  readonly sqrt: (a: T) => T;
  readonly log: (a: T) => T;
  readonly exp: (a: T) => T;
  readonly relu: (a: T) => T;
  readonly sigmoid: (a: T) => T;
  readonly clip: (a: T, low: number, high: number) => T;
  readonly rowMean: (a: T) => T;
  readonly columns: (a: T, start: number, count: number) => T;
  readonly pick: (a: T, columns: readonly number[]) => T;
  readonly concat: (parts: readonly T[]) => T;
  /** The bias is one row, or a row for each case. */
  readonly dense: (input: T, layer: LayerWeights<T>) => T;
  /** Reads `steps` equal groups of columns, oldest first, from a zero state. */
  readonly lstm: (
    input: T,
    steps: number,
    layer: LayerWeights<T>,
  ) => { readonly hidden: T; readonly cell: T };
}
