import type { KeptTable, TensorOps } from '../../core/learning/training/tensors.js';
import { traceKernel } from './graph.js';
import { loopFunction, NUMBER_BYTES, placesIn } from './loop-code.js';
import { planKernel, type KernelPlan, type Placement } from './plan.js';
import {
  callFunction,
  i32,
  local,
  wasmModuleBytes,
  type WasmCode,
  type WasmFunction,
} from './wasm-binary.js';

/** A kernel as WebAssembly. It holds no address, so V8 can share its machine code between threads. */
export interface CompiledKernel extends Omit<KernelPlan, 'loops'> {
  /** Its `run` takes the step. */
  readonly module: WebAssembly.Module;
  /** It imports the address of each, in this order. */
  readonly areas: readonly (KeptTable | 'scratch')[];
  /** It may be run for steps from 0 up to this. */
  readonly steps: number;
}

const indexIn = <T>(list: T[], item: T): number => {
  const index = list.findIndex((each) => Object.is(each, item));
  return index >= 0 ? index : list.push(item) - 1;
};

export function compileKernel(body: (ops: TensorOps) => void): CompiledKernel {
  const { loops, scratchSize, constants } = planKernel(traceKernel(body));
  const areas: Placement['area'][] = [];
  const numbers: number[] = [];
  const addressOf = ({
    area,
    offset,
    stepStride,
  }: Pick<Placement, 'area' | 'offset' | 'stepStride'>): WasmCode =>
    i32.add(
      i32.add(i32.global(indexIn(areas, area)), i32.of(NUMBER_BYTES * offset)),
      i32.mul(local.get(0), i32.of(NUMBER_BYTES * stepStride)),
    );
  const numbersAddress = addressOf({ area: 'scratch', offset: scratchSize, stepStride: 0 });

  // Loops that differ only in their addresses, as an LSTM's steps do, share a function.
  const functions: WasmFunction[] = [];
  const signatures: string[] = [];
  const calls = loops.map((loop) => {
    const signature = JSON.stringify(loop, (key, value: unknown) =>
      ['area', 'offset', 'stepStride'].includes(key) ? undefined : value,
    );
    const index = indexIn(signatures, signature);
    functions[index] ??= loopFunction(loop, (value) => indexIn(numbers, value));
    return callFunction(index, [...placesIn(loop).map(addressOf), numbersAddress]);
  });

  const run = { parameters: 1, locals: [], body: calls };
  const stepped = loops.flatMap(placesIn).filter(({ stepStride }) => stepStride > 0);
  return {
    module: new WebAssembly.Module(wasmModuleBytes([...functions, run], areas.length)),
    areas,
    steps: Math.min(...stepped.map(({ area }) => (area as KeptTable).steps)),
    scratchSize: scratchSize + numbers.length,
    constants: [...constants, { offset: scratchSize, values: numbers }],
  };
}
