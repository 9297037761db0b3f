// Calls a kernel's body once, on operations that compute nothing, to learn what it would compute.
import { withLayers } from '../../core/learning/training/layers.js';
import type { BasicOps, KeptTable, Tensor, TensorOps } from '../../core/learning/training/tensors.js';
import { sumOver } from '../../core/math/lists.js';
import type { ElementOp } from './simd-math.js';

export type TableShape = readonly [rows: number, columns: number];

/** A run of a kept table's numbers. With `byStep`, it moves on by its own size for each step. */
export interface TableRun {
  readonly table: KeptTable;
  readonly start: number;
  readonly byStep: boolean;
}

export type TracedTensor = { readonly shape: TableShape; readonly inputs: readonly TracedTensor[] } & (
  | { readonly kind: 'load'; readonly run: TableRun }
  | { readonly kind: 'number'; readonly value: number }
  | { readonly kind: 'numbers'; readonly values: readonly number[] }
  | { readonly kind: 'element'; readonly op: ElementOp }
  | { readonly kind: 'slice'; readonly top: number; readonly left: number }
  | { readonly kind: 'join'; readonly axis: 0 | 1 }
  | { readonly kind: 'pick'; readonly columns: readonly number[] }
  | { readonly kind: 'product' | 'transpose' | 'oneRow' }
);

export interface TracedStore {
  readonly run: TableRun;
  readonly value: TracedTensor;
}

/** Compiled code checks no bounds, so a shape that does not fit must be caught here. */
function mustFit(fits: boolean, what: string, ...tensors: readonly Tensor[]): void {
  if (!fits)
    throw new RangeError(`${what} does not fit ${tensors.map(({ shape }) => shape.join('×')).join(' and ')}`);
}

const filled = (value: number, rows: number, columns: number): TracedTensor => ({
  kind: 'number',
  shape: [rows, columns],
  inputs: [],
  value,
});

function table(rows: readonly (readonly number[])[]): TracedTensor {
  const made: TracedTensor = {
    kind: 'numbers',
    shape: [rows.length, rows[0].length],
    inputs: [],
    values: rows.flat(),
  };
  mustFit(
    rows.every(({ length }) => length === rows[0].length),
    'a row',
    made,
  );
  return made;
}

/** An input with one row, or one column, is repeated to match the other. */
const element =
  (op: ElementOp) =>
  (...inputs: TracedTensor[]): TracedTensor => {
    const [rows, columns] = [0, 1].map((axis) => Math.max(...inputs.map(({ shape }) => shape[axis])));
    const fits = inputs.every(({ shape }) => [1, rows].includes(shape[0]) && [1, columns].includes(shape[1]));
    mustFit(fits, op, ...inputs);
    return { kind: 'element', shape: [rows, columns], inputs, op };
  };

function slice(a: TracedTensor, top: number, left: number, shape: TableShape): TracedTensor {
  const fits = [top, left].every(
    (start, axis) => start >= 0 && shape[axis] > 0 && start + shape[axis] <= a.shape[axis],
  );
  mustFit(fits, 'a slice', a);
  return { kind: 'slice', shape, inputs: [a], top, left };
}

const join =
  (axis: 0 | 1) =>
  (inputs: readonly TracedTensor[]): TracedTensor => {
    const [along, across] = [sumOver(inputs, ({ shape }) => shape[axis]), inputs[0].shape[1 - axis]];
    mustFit(
      inputs.every(({ shape }) => shape[1 - axis] === across),
      'a join',
      ...inputs,
    );
    return { kind: 'join', shape: axis === 0 ? [along, across] : [across, along], inputs, axis };
  };

function load(run: TableRun, shape: TableShape): TracedTensor {
  const { rows, columns, steps } = run.table;
  const made: TracedTensor = { kind: 'load', shape, inputs: [], run };
  mustFit(run.start >= 0 && run.start + shape[0] * shape[1] <= rows * columns * steps, 'a table', made);
  return made;
}

const wholeOrStep = (kept: KeptTable, byStep: boolean): [TableRun, TableShape] => [
  { table: kept, start: 0, byStep },
  [kept.rows * (byStep ? 1 : kept.steps), kept.columns],
];

const TRACED_OPS = {
  load: (kept: KeptTable) => load(...wholeOrStep(kept, false)),
  loadStep: (kept: KeptTable) => load(...wholeOrStep(kept, true)),
  loadRun: (kept: KeptTable, start: number, rows: number, columns: number) =>
    load({ table: kept, start, byStep: false }, [rows, columns]),
  filled,
  table,
  constant: (values: readonly number[]) => (values.length === 1 ? filled(values[0], 1, 1) : table([values])),
  add: element('add'),
  sub: element('sub'),
  mul: element('mul'),
  div: element('div'),
  abs: element('abs'),
  sign: element('sign'),
  sqrt: element('sqrt'),
  log: element('log'),
  exp: element('exp'),
  relu: element('relu'),
  sigmoid: element('sigmoid'),
  step: element('step'),
  clip: (a: TracedTensor, low: number, high: number) =>
    element('clip')(a, filled(low, 1, 1), filled(high, 1, 1)),
  rows: (a: TracedTensor, start: number, count: number) => slice(a, start, 0, [count, a.shape[1]]),
  columns: (a: TracedTensor, start: number, count: number) => slice(a, 0, start, [a.shape[0], count]),
  joinRows: join(0),
  concat: join(1),
  pick: (a: TracedTensor, columns: readonly number[]): TracedTensor => {
    mustFit(
      columns.every((column) => column >= 0 && column < a.shape[1]),
      'a picked column',
      a,
    );
    return { kind: 'pick', shape: [a.shape[0], columns.length], inputs: [a], columns };
  },
  matMul: (a: TracedTensor, b: TracedTensor): TracedTensor => {
    mustFit(a.shape[1] === b.shape[0], 'a product', a, b);
    return { kind: 'product', shape: [a.shape[0], b.shape[1]], inputs: [a, b] };
  },
  transpose: (a: TracedTensor): TracedTensor => ({
    kind: 'transpose',
    shape: [a.shape[1], a.shape[0]],
    inputs: [a],
  }),
  asOneRow: (a: TracedTensor): TracedTensor => ({
    kind: 'oneRow',
    shape: [1, a.shape[0] * a.shape[1]],
    inputs: [a],
  }),
};

/** What the body stores, each with all that it is made from. */
export function traceKernel(body: (ops: TensorOps) => void): TracedStore[] {
  const stores: TracedStore[] = [];
  const store = (byStep: boolean) => (kept: KeptTable, value: TracedTensor) => {
    const [run, shape] = wholeOrStep(kept, byStep);
    mustFit(shape[0] === value.shape[0] && shape[1] === value.shape[1], 'a store', { shape }, value);
    stores.push({ run, value });
  };
  const ops = { ...TRACED_OPS, store: store(false), storeStep: store(true) } satisfies Record<
    keyof BasicOps,
    unknown
  >;
  // The core's `Tensor` is opaque, so every one that comes back to these operations is one that they made.
  body(withLayers(ops as unknown as BasicOps));
  return stores;
}
