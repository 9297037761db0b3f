import { ACTION_SIZE } from '../../core/market/action.js';
import { DESIGN_PARTS, type Design } from '../../core/plant/design.js';
import type { Scenario } from '../../core/scenario/scenario.js';
import {
  FLOAT64_BYTES,
  PAGE_BYTES,
  PATH_SIZE,
  placeOf,
  PLANT,
  stepKernelBytes,
  type StepKernel,
} from './step-kernel.js';

/** A search starts many batches under one scenario, and V8 optimises a module only once it has been busy. */
let latest: { readonly key: string; readonly module: WebAssembly.Module } | undefined;

function moduleFor(rules: Scenario['rules'], scenario: Scenario, stepHours: number): WebAssembly.Module {
  const key = JSON.stringify([rules, scenario, stepHours]);
  if (latest?.key !== key)
    latest = { key, module: new WebAssembly.Module(stepKernelBytes(rules, scenario, stepHours)) };
  return latest.module;
}

/** The step kernel, with memory of its own for some plants and their paths. */
export interface StepMemory {
  /** All of it. `placeOf` finds a plant's numbers, and `pathAt` a path's. */
  readonly numbers: Float64Array;
  /** Seven numbers for each plant. */
  readonly actions: Float64Array;
  /** Each plant's charge after the last run. */
  readonly socs: Float32Array;
  readonly pathAt: (path: number, step: number) => number;
  readonly setPlant: (plant: number, design: Design, path: number) => void;
  /** Plays the first `steps` steps that the paths hold. */
  readonly run: (steps: number) => void;
}

/** `steps` is the most that one run plays. It throws if the rules cannot be compiled, or there is no memory. */
export function openStepMemory(
  rules: Scenario['rules'],
  scenario: Scenario,
  stepHours: number,
  { plants, paths, steps }: Readonly<Record<'plants' | 'paths' | 'steps', number>>,
): StepMemory {
  // An odd plant out is paired with one of no size, which is never read.
  const places = 2 * Math.ceil(plants / 2);
  const actionsAt = places * PLANT.size;
  const pathsAt = actionsAt + places * ACTION_SIZE;
  const pathAt: StepMemory['pathAt'] = (path, step) => pathsAt + (path * steps + step) * PATH_SIZE;
  const socsAt = pathAt(paths, 0);
  const memory = new WebAssembly.Memory({
    initial: Math.ceil(((socsAt + places) * FLOAT64_BYTES) / PAGE_BYTES),
  });
  const module = moduleFor(rules, scenario, stepHours);
  const kernel = new WebAssembly.Instance(module, { env: { memory } }).exports.run as StepKernel;
  const [numbers, view] = [new Float64Array(memory.buffer), new DataView(memory.buffer)];

  return {
    numbers,
    actions: numbers.subarray(actionsAt, pathsAt),
    socs: new Float32Array(memory.buffer, socsAt * FLOAT64_BYTES, plants),
    pathAt,
    setPlant: (plant, design, path) => {
      view.setInt32(placeOf(plant, PLANT.path) * FLOAT64_BYTES, pathAt(path, 0) * FLOAT64_BYTES, true);
      DESIGN_PARTS.forEach((part, index) => (numbers[placeOf(plant, PLANT.design + index)] = design[part]));
    },
    run: (count) => kernel(actionsAt * FLOAT64_BYTES, socsAt * FLOAT64_BYTES, count),
  };
}
