// What the learners ask of TensorFlow.js. They keep tables in a workspace, and write kernels that read and fill them.
import type { Ops } from '../networks/ops.js';

/** A table of numbers inside a kernel. It lasts for one run of it. */
export interface Tensor {
  readonly shape: readonly number[];
}

/** A network's weights, or their gradients, by name. */
export type Tensors = Readonly<Record<string, Tensor>>;

/**
 * Numbers that a back end keeps between kernels, perhaps on a GPU: `rows` rows for each of `steps` steps. It starts
 * as zeros. An array that it gives is good until the workspace next makes a table or a kernel, or runs one.
 */
export interface KeptTable {
  readonly rows: number;
  readonly columns: number;
  readonly steps: number;
  readonly read: () => Float32Array;
  /** The same numbers, to be changed in place. */
  readonly write: () => Float32Array;
}

/** The operations that each back end supplies. Loads see a table as it was before the kernel ran. */
export interface BasicOps extends Omit<Ops<Tensor>, 'dense' | 'rowMean' | 'lstm'> {
  readonly load: (table: KeptTable) => Tensor;
  /** The rows of the step that the kernel is run for. */
  readonly loadStep: (table: KeptTable) => Tensor;
  /** A run of the table's numbers, as a table of another shape. */
  readonly loadRun: (table: KeptTable, start: number, rows: number, columns: number) => Tensor;
  readonly store: (table: KeptTable, value: Tensor) => void;
  readonly storeStep: (table: KeptTable, value: Tensor) => void;
  readonly filled: (value: number, rows: number, columns: number) => Tensor;
  readonly matMul: (a: Tensor, b: Tensor) => Tensor;
  readonly transpose: (a: Tensor) => Tensor;
  /** 1 above zero, and otherwise 0: the slope of a ReLU. */
  readonly step: (a: Tensor) => Tensor;
  readonly rows: (a: Tensor, start: number, count: number) => Tensor;
  readonly joinRows: (parts: readonly Tensor[]) => Tensor;
  readonly asOneRow: (a: Tensor) => Tensor;
}

/** The networks' own operations, and those of a backward pass. */
export type TensorOps = BasicOps & Ops<Tensor>;

/** Runs a kernel for a step, by default the first. */
export type Kernel = (step?: number) => void;

/** Tables and kernels that last until it is closed. */
export interface Workspace {
  readonly table: (rows: number, columns: number, steps?: number) => KeptTable;
  /** `body` must do the same on every call: stock kernels call it for each run, and fused ones once. */
  readonly kernel: (body: (ops: TensorOps) => void) => Kernel;
  readonly close: () => void;
}

export interface Kernels {
  readonly openWorkspace: () => Workspace;
  /** Fused kernels cost next to nothing to start, so work can be cut small. Stock ones do best with it whole. */
  readonly areFused: boolean;
}
