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

/** Below this, making a view costs more than copying does. */
const LONG_RUN = 200;

/** Copies number by number where `set` is slow: on short runs, and on arrays that threads share, which V8 copies by the byte. */
export function copyRun(
  source: Float32Array,
  from: number,
  count: number,
  target: Float32Array,
  to: number,
): void {
  if (count >= LONG_RUN && source.buffer instanceof ArrayBuffer && target.buffer instanceof ArrayBuffer)
    target.set(source.subarray(from, from + count), to);
  else for (let index = 0; index < count; index++) target[to + index] = source[from + index];
}
