// Turns a traced kernel into loops over memory. A value that is used once is computed inside its user's loop, and a
// slice or a transpose is only another way to address what is there.
import type { KeptTable } from '../../core/learning/training/tensors.js';
import type { TableRun, TableShape, TracedStore, TracedTensor } from './graph.js';
import type { ElementOp } from './simd-math.js';

/** Where a table's numbers lie, counted in numbers. A stride of 0 repeats a row or a column. */
export interface Placement {
  /** `scratch` is the kernel's own memory. */
  readonly area: KeptTable | 'scratch';
  readonly offset: number;
  readonly stepStride: number;
  readonly rowStride: number;
  readonly columnStride: number;
}

/** What a loop works out for each number that it writes. It holds at most one product. */
export type LoopFormula =
  | { readonly kind: 'read'; readonly from: Placement }
  | { readonly kind: 'number'; readonly value: number }
  | { readonly kind: 'product'; readonly a: Placement; readonly b: Placement; readonly depth: number }
  | { readonly kind: 'element'; readonly op: ElementOp; readonly inputs: readonly LoopFormula[] };

export type KernelLoop = { readonly shape: TableShape; readonly to: Placement } & (
  { readonly formula: LoopFormula } | { readonly from: Placement; readonly columns: readonly number[] }
);

export interface KernelPlan {
  readonly loops: readonly KernelLoop[];
  readonly scratchSize: number;
  /** What must be in scratch before the first run. */
  readonly constants: readonly { readonly offset: number; readonly values: readonly number[] }[];
}

/** A cache line. */
export const ALIGNMENT = 16;

const placementOf = ({ table, start, byStep }: TableRun, [rows, columns]: TableShape): Placement => ({
  area: table,
  offset: start,
  stepStride: byStep ? rows * columns : 0,
  rowStride: columns,
  columnStride: 1,
});

const shifted = (place: Placement, top: number, left: number): Placement => ({
  ...place,
  offset: place.offset + top * place.rowStride + left * place.columnStride,
});

const repeating = (place: Placement, [rows, columns]: TableShape): Placement => ({
  ...place,
  rowStride: rows === 1 ? 0 : place.rowStride,
  columnStride: columns === 1 ? 0 : place.columnStride,
});

function countUses(stores: readonly TracedStore[]): Map<TracedTensor, number> {
  const uses = new Map<TracedTensor, number>();
  const visit = (tensor: TracedTensor): void => {
    uses.set(tensor, (uses.get(tensor) ?? 0) + 1);
    if (uses.get(tensor) === 1) tensor.inputs.forEach(visit);
  };
  stores.forEach(({ value }) => visit(value));
  return uses;
}

export function planKernel(stores: readonly TracedStore[]): KernelPlan {
  const uses = countUses(stores);
  const loops: KernelLoop[] = [];
  const constants: KernelPlan['constants'][number][] = [];
  const places = new Map<TracedTensor, Placement>();
  let scratchSize = 0;

  function newScratch([rows, columns]: TableShape): Placement {
    const offset = scratchSize;
    scratchSize += ALIGNMENT * Math.ceil((rows * columns) / ALIGNMENT);
    return { area: 'scratch', offset, stepStride: 0, rowStride: columns, columnStride: 1 };
  }

  function constantOf(values: readonly number[], shape: TableShape): Placement {
    const place = newScratch(shape);
    constants.push({ offset: place.offset, values });
    return place;
  }

  function inNewScratch(tensor: TracedTensor): Placement {
    const place = newScratch(tensor.shape);
    write(tensor, place);
    places.set(tensor, place);
    return place;
  }

  /** Computes the tensor first, if that has not been done. */
  function placeOf(tensor: TracedTensor): Placement {
    const place = places.get(tensor) ?? findPlace(tensor);
    places.set(tensor, place);
    return place;
  }

  function findPlace(tensor: TracedTensor): Placement {
    const [source] = tensor.inputs;
    switch (tensor.kind) {
      case 'load':
        return placementOf(tensor.run, tensor.shape);
      case 'number':
        return repeating(constantOf([tensor.value], [1, 1]), [1, 1]);
      case 'numbers':
        return constantOf(tensor.values, tensor.shape);
      case 'slice':
        return shifted(placeOf(source), tensor.top, tensor.left);
      case 'transpose': {
        const place = placeOf(source);
        return { ...place, rowStride: place.columnStride, columnStride: place.rowStride };
      }
      case 'oneRow': {
        const place = placeOf(source);
        const isOneRun = place.columnStride === 1 && place.rowStride === source.shape[1];
        return { ...(isOneRun ? place : inNewScratch(source)), rowStride: tensor.shape[1] };
      }
      default:
        return inNewScratch(tensor);
    }
  }

  function formulaOf(root: TracedTensor): LoopFormula {
    let hasProduct = false;
    const expand = (tensor: TracedTensor): LoopFormula => {
      if (tensor.kind === 'number') return { kind: 'number', value: tensor.value };
      const fitsLoop = tensor.shape[0] === root.shape[0] && tensor.shape[1] === root.shape[1];
      const isInline = !places.has(tensor) && (tensor === root || (fitsLoop && uses.get(tensor) === 1));
      if (isInline && tensor.kind === 'element')
        return { kind: 'element', op: tensor.op, inputs: tensor.inputs.map(expand) };
      if (isInline && tensor.kind === 'product' && !hasProduct) {
        hasProduct = true;
        const [a, b] = tensor.inputs;
        // A product reads along the second table's rows four numbers at a time, so a transposed one is copied.
        const alongRows = placeOf(b).columnStride > 1 && b.shape[1] > 1 ? inNewScratch(b) : placeOf(b);
        return { kind: 'product', a: placeOf(a), b: repeating(alongRows, b.shape), depth: a.shape[1] };
      }
      return { kind: 'read', from: repeating(placeOf(tensor), tensor.shape) };
    };
    return expand(root);
  }

  function write(tensor: TracedTensor, to: Placement): void {
    const { shape } = tensor;
    if (tensor.kind === 'join' && !places.has(tensor)) {
      let start = 0;
      for (const part of tensor.inputs) {
        write(part, tensor.axis === 0 ? shifted(to, start, 0) : shifted(to, 0, start));
        start += part.shape[tensor.axis];
      }
    } else if (tensor.kind === 'pick' && !places.has(tensor)) {
      loops.push({ shape, to, from: placeOf(tensor.inputs[0]), columns: tensor.columns });
    } else {
      loops.push({ shape, to, formula: formulaOf(tensor) });
    }
    if (!places.has(tensor)) places.set(tensor, to);
  }

  // A table that is also loaded, or stored twice, is written last, from a copy: until then it may be read.
  const loaded = [...uses.keys()].flatMap((tensor) => (tensor.kind === 'load' ? [tensor.run.table] : []));
  const touched = [...loaded, ...stores.map(({ run }) => run.table)];
  const lateCopies = stores.flatMap(({ run, value }): KernelLoop[] => {
    const to = placementOf(run, value.shape);
    if (touched.indexOf(run.table) !== touched.lastIndexOf(run.table))
      return [{ shape: value.shape, to, formula: { kind: 'read', from: inNewScratch(value) } }];
    write(value, to);
    return [];
  });
  return { loops: [...loops, ...lateCopies], scratchSize, constants };
}
