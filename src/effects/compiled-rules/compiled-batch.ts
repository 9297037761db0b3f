import { ACTION_SIZE } from '../../core/market/action.js';
import { MONEY_PARTS, type Money } from '../../core/market/money.js';
import { isBuiltIn } from '../../core/market/rules/rule-sets.js';
import { DESIGN_PARTS } from '../../core/plant/design.js';
import { initialState } from '../../core/plant/state.js';
import type { Scenario } from '../../core/scenario/scenario.js';
import { stepHoursOf } from '../../core/series/series.js';
import { pathsThrough, startBatch, type BatchStarter } from '../../core/simulation/batch.js';
import { withLiteralCoupling } from '../../core/simulation/literal-coupling.js';
import {
  FLOAT64_BYTES,
  PATH_SIZE,
  placeOf,
  PLANT,
  stepKernelBytes,
  writePath,
  type StepKernel,
} from './step-kernel.js';

const PAGE_BYTES = 65_536;
/** A call into WebAssembly costs as much as a few plants do, so one call plays up to this many steps, over all paths. */
const MOST_PATH_STEPS = 256;

/** A search starts many batches under one scenario, and V8 optimises a module only once it has been busy. */
let latest: { readonly key: string; readonly module: WebAssembly.Module } | undefined;

function moduleFor(rules: Scenario['rules'], scenario: Scenario, stepHours: number): WebAssembly.Module {
  const key = JSON.stringify([rules, scenario, stepHours]);
  if (latest?.key !== key)
    latest = { key, module: new WebAssembly.Module(stepKernelBytes(rules, scenario, stepHours)) };
  return latest.module;
}

/** As `startBatch`, to the last bit, for built-in rules alone. */
export const startCompiledBatch: BatchStarter = (rules, batch, series, pvForecasts) => {
  const { plants } = batch;
  const scenario = withLiteralCoupling(batch.scenario);
  const paths = pathsThrough(series, batch);
  // An odd plant out is paired with one of no size, which is never read.
  const places = 2 * Math.ceil(plants.length / 2);
  const actionsAt = places * PLANT.size;
  const pathsAt = actionsAt + places * ACTION_SIZE;
  const stepsHeld = Math.ceil(MOST_PATH_STEPS / paths.length);
  const pathAt = (path: number, step = 0): number => pathsAt + (path * stepsHeld + step) * PATH_SIZE;
  const socsAt = pathAt(paths.length);
  const memory = new WebAssembly.Memory({
    initial: Math.ceil(((socsAt + places) * FLOAT64_BYTES) / PAGE_BYTES),
  });
  const module = moduleFor(rules.name as Scenario['rules'], scenario, stepHoursOf(series));
  const run = new WebAssembly.Instance(module, { env: { memory } }).exports.run as StepKernel;

  const [numbers, view] = [new Float64Array(memory.buffer), new DataView(memory.buffer)];
  const actions = numbers.subarray(actionsAt, pathsAt);
  const { soc } = initialState(scenario);
  const socs = new Float32Array(memory.buffer, socsAt * FLOAT64_BYTES, plants.length).fill(soc);
  plants.forEach(({ design, path }, plant) => {
    view.setInt32(placeOf(plant, PLANT.path) * FLOAT64_BYTES, pathAt(path) * FLOAT64_BYTES, true);
    numbers[placeOf(plant, PLANT.soc)] = soc;
    DESIGN_PARTS.forEach((part, index) => (numbers[placeOf(plant, PLANT.design + index)] = design[part]));
  });
  let stepsDone = 0;

  return {
    socs,
    advance: (given, steps = 1) => {
      actions.set(given);
      for (const end = stepsDone + steps; stepsDone < end;) {
        const count = Math.min(stepsHeld, end - stepsDone);
        for (let path = 0; path < paths.length; path++)
          for (let step = 0; step < count; step++)
            writePath(numbers, pathAt(path, step), paths[path], pvForecasts, stepsDone + step);
        run(actionsAt * FLOAT64_BYTES, socsAt * FLOAT64_BYTES, count);
        stepsDone += count;
      }
    },
    totals: () =>
      plants.map(
        (_, plant) =>
          Object.fromEntries(
            MONEY_PARTS.map((part, index) => [part, numbers[placeOf(plant, PLANT.sums + index)]]),
          ) as Record<keyof Money, number>,
      ),
  };
};

/** Compiled where the rules are built in, and otherwise played in JavaScript. The two give the same figures. */
export const startFastBatch: BatchStarter = (rules, batch, series, pvForecasts) => {
  try {
    if (isBuiltIn(rules) && batch.plants.length > 0)
      return startCompiledBatch(rules, batch, series, pvForecasts);
  } catch {
    // Any failure costs only speed. The likely ones are a Node with no WebAssembly, or no address space left for it.
  }
  return startBatch(rules, batch, series, pvForecasts);
};
