// Runs a kernel's body one operation at a time on TensorFlow.js's own kernels, which any back end has.
import * as tf from '@tensorflow/tfjs-core';
import { withLayers } from '../../core/learning/training/layers.js';
import type { BasicOps, Kernels, Workspace } from '../../core/learning/training/tensors.js';
import { stockTable, type StockTable } from './stock-table.js';

const STOCK_OPS = {
  load: (table: StockTable) => table.whole(),
  loadRun: (table: StockTable, start: number, rows: number, columns: number) =>
    table.run(start, rows, columns),
  filled: (value: number, rows: number, columns: number) => tf.fill([rows, columns], value),
  constant: (values: readonly number[]) => tf.tensor2d([...values], [1, values.length]),
  table: (rows: readonly (readonly number[])[]) => tf.tensor2d(rows.map((row) => [...row])),
  add: tf.add,
  sub: tf.sub,
  mul: tf.mul,
  div: tf.div,
  abs: tf.abs,
  sign: tf.sign,
  sqrt: tf.sqrt,
  log: tf.log,
  exp: tf.exp,
  relu: tf.relu,
  sigmoid: tf.sigmoid,
  step: tf.step,
  clip: tf.clipByValue,
  rows: (a: tf.Tensor, start: number, count: number) => tf.slice(a, [start, 0], [count, -1]),
  columns: (a: tf.Tensor, start: number, count: number) => tf.slice(a, [0, start], [-1, count]),
  joinRows: (parts: readonly tf.Tensor[]) => tf.concat([...parts]),
  concat: (parts: readonly tf.Tensor[]) => tf.concat([...parts], 1),
  pick: (a: tf.Tensor, picked: readonly number[]) => tf.gather(a, tf.tensor1d([...picked], 'int32'), 1),
  matMul: tf.matMul,
  transpose: tf.transpose,
  asOneRow: (a: tf.Tensor) => tf.reshape(a, [1, -1]),
};

function runOnStock(body: Parameters<Workspace['kernel']>[0], step: number): void {
  // Stores wait for the body to end, so that every load sees the tables as they were.
  const stores: [table: StockTable, value: tf.Tensor, step?: number][] = [];
  const ops = {
    ...STOCK_OPS,
    loadStep: (table: StockTable) => table.ofStep(step),
    store: (table: StockTable, value: tf.Tensor) => stores.push([table, tf.clone(value)]),
    storeStep: (table: StockTable, value: tf.Tensor) => stores.push([table, tf.clone(value), step]),
  } satisfies Record<keyof BasicOps, unknown>;
  tf.tidy(() => {
    // The core's tensors and tables are opaque, so every one that comes back here is one that was made here.
    body(withLayers(ops as unknown as BasicOps));
    for (const [table, value, at] of stores) table.put(tf.keep(value), at);
  });
}

function openWorkspace(): Workspace {
  const tables: StockTable[] = [];
  return {
    table: (...shape) => tables[tables.push(stockTable(...shape)) - 1],
    kernel:
      (body) =>
      (step = 0) =>
        runOnStock(body, step),
    close: () => tables.forEach(({ free }) => free()),
  };
}

export const stockKernels: Kernels = { areFused: false, openWorkspace };
