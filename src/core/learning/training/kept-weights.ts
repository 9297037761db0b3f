import { joinedValues, sumOver } from '../../math/lists.js';
import type { Weights } from '../networks/weights.js';
import type { BasicOps, KeptTable, Tensor, Tensors, Workspace } from './tensors.js';

/** The names and shapes of a network's matrices, in the order in which they lie end to end. */
export type WeightLayout = readonly {
  readonly name: string;
  readonly rows: number;
  readonly columns: number;
}[];

export const layoutOf = (weights: Weights): WeightLayout =>
  Object.entries(weights).map(([name, { rows, columns }]) => ({ name, rows, columns }));

export const flatWeights = (weights: Weights): Float32Array =>
  joinedValues(
    Float32Array,
    Object.values(weights).map(({ values }) => values),
  );

function byName<T>(
  layout: WeightLayout,
  at: (start: number, rows: number, columns: number) => T,
): Record<string, T> {
  let end = 0;
  return Object.fromEntries(
    layout.map(({ name, rows, columns }) => [
      name,
      at((end += rows * columns) - rows * columns, rows, columns),
    ]),
  );
}

/** The matrices are views of `flat`. */
export const weightsFrom = (layout: WeightLayout, flat: Float32Array): Weights =>
  byName(layout, (start, rows, columns) => ({
    rows,
    columns,
    values: flat.subarray(start, start + rows * columns),
  }));

/** A number for each weight of a network, as one row: the weights themselves, or their gradient. */
export interface KeptWeights extends KeptTable {
  readonly layout: WeightLayout;
}

export const keptWeights = (workspace: Workspace, layout: WeightLayout): KeptWeights =>
  Object.assign(
    workspace.table(
      1,
      sumOver(layout, ({ rows, columns }) => rows * columns),
    ),
    { layout },
  );

export function keptCopyOf(workspace: Workspace, weights: Weights): KeptWeights {
  const kept = keptWeights(workspace, layoutOf(weights));
  kept.write().set(flatWeights(weights));
  return kept;
}

export const loadWeights = (ops: BasicOps, kept: KeptWeights): Tensors =>
  byName(kept.layout, (start, rows, columns) => ops.loadRun(kept, start, rows, columns));

export function storeGradients(
  ops: BasicOps,
  kept: KeptWeights,
  gradients: readonly [string, Tensor][],
): void {
  const named = Object.fromEntries(gradients);
  ops.store(kept, ops.concat(kept.layout.map(({ name }) => ops.asOneRow(named[name]))));
}
