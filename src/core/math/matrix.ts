import { joinedValues } from './lists.js';

/** A row-major table of numbers. */
export interface Matrix {
  readonly rows: number;
  readonly columns: number;
  readonly values: Float32Array;
}

/** Tables of one width, one beneath another. */
export function joinedRows(tables: readonly Matrix[]): Matrix {
  const values = joinedValues(
    Float32Array,
    tables.map((table) => table.values),
  );
  return { rows: values.length / tables[0].columns, columns: tables[0].columns, values };
}

/** Several times as fast as `set` when either array is shared between threads, which V8 then copies byte by byte. */
export function copyRun(
  source: Float32Array,
  from: number,
  count: number,
  target: Float32Array,
  to: number,
): void {
  for (let index = 0; index < count; index++) target[to + index] = source[from + index];
}
