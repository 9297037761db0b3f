/** A linear programme to be maximised, with its rows in compressed sparse form. */
export interface Programme {
  readonly costs: number[];
  readonly lower: number[];
  readonly upper: number[];
  readonly rowLower: number[];
  readonly rowUpper: number[];
  readonly rowStarts: number[];
  readonly rowColumns: number[];
  readonly rowValues: number[];
}

export interface Solution {
  readonly objective: number;
  readonly values: Float64Array;
  /** What one more unit on each row's right-hand side would add to the objective. */
  readonly duals: Float64Array;
  /** The same programme with one row held at another value. It is quick, and good until the next `Solve`. */
  readonly withRowAt: (row: number, value: number) => Solution;
}

/** Solves to optimality or throws. Programmes solved under one `warmStartKey` have one shape, and share a warm start. */
export type Solve = (programme: Programme, warmStartKey?: string) => Solution;

/** A column and its coefficient. */
export type Term = readonly [number, number];

export const newProgramme = (): Programme => ({
  costs: [],
  lower: [],
  upper: [],
  rowLower: [],
  rowUpper: [],
  rowStarts: [0],
  rowColumns: [],
  rowValues: [],
});

export function addColumn(programme: Programme, cost: number, lower = 0, upper = Infinity): number {
  programme.lower.push(lower);
  programme.upper.push(upper);
  return programme.costs.push(cost) - 1;
}

export function addRow(
  programme: Programme,
  terms: readonly Term[],
  upper: number,
  lower = -Infinity,
): number {
  for (const [column, value] of terms) {
    programme.rowColumns.push(column);
    programme.rowValues.push(value);
  }
  programme.rowStarts.push(programme.rowColumns.length);
  programme.rowLower.push(lower);
  return programme.rowUpper.push(upper) - 1;
}
