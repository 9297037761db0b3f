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
