// A workspace whose kernels are compiled: traced in `graph.ts`, planned in `plan.ts`, and written in `loop-code.ts`.
import type { KeptTable, Workspace } from '../../core/learning/training/tensors.js';
import { compileKernel } from './compile.js';
import { NUMBER_BYTES } from './loop-code.js';
import { ALIGNMENT } from './plan.js';

/** Where a workspace's tables live, and what starts its kernels. */
export interface KernelHost {
  readonly memory: WebAssembly.Memory;
  /** The address of `size` zeros. */
  readonly allocate: (size: number) => number;
  readonly freeAll: () => void;
  readonly launch: (run: (step: number) => void, step: number) => void;
}

const LINE_BYTES = ALIGNMENT * NUMBER_BYTES;

export function openFusedWorkspace({ memory, allocate, freeAll, launch }: KernelHost): Workspace {
  const addresses = new Map<KeptTable, number>();
  let isClosed = false;

  const table: Workspace['table'] = (rows, columns, steps = 1) => {
    const size = rows * columns * steps;
    const address = LINE_BYTES * Math.ceil(allocate(size + ALIGNMENT) / LINE_BYTES);
    let view = new Float32Array(0);
    // When the memory grows, every view of it is emptied.
    const values = (): Float32Array =>
      view.length > 0 ? view : (view = new Float32Array(memory.buffer, address, size));
    const made = { rows, columns, steps, read: values, write: values };
    addresses.set(made, address);
    return made;
  };

  const addressOf = (kept: KeptTable): number => {
    if (!addresses.has(kept)) throw new RangeError("a kernel may use only its own workspace's tables");
    return addresses.get(kept) as number;
  };

  const kernel: Workspace['kernel'] = (body) => {
    const { module, areas, steps, scratchSize, constants } = compileKernel(body);
    const scratch = table(1, scratchSize);
    for (const { offset, values } of constants) scratch.write().set(values, offset);
    const imported = areas.map((area) => addressOf(area === 'scratch' ? scratch : area));
    const env = { memory, ...Object.fromEntries(imported.entries()) };
    const run = new WebAssembly.Instance(module, { env }).exports.run as (step: number) => void;
    return (step = 0) => {
      if (isClosed || !(step >= 0 && step < steps))
        throw new RangeError(`a kernel has no memory for step ${step}`);
      launch(run, step);
    };
  };

  return { table, kernel, close: () => ((isClosed = true), freeAll()) };
}

const PAGE_BYTES = 65_536;

/** With a memory of its own, for DDPG's actors: they only play, and TensorFlow.js would be most of their weight. */
export function openBareWorkspace(): Workspace {
  const memory = new WebAssembly.Memory({ initial: 0 });
  return openFusedWorkspace({
    memory,
    allocate: (size) => PAGE_BYTES * memory.grow(Math.ceil((size * NUMBER_BYTES) / PAGE_BYTES)),
    freeAll: () => undefined,
    launch: (run, step) => run(step),
  });
}
