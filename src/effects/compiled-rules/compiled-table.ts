// The two-settlement market's steps under the built-in rules, as a WebAssembly loop over pairs of plants.
import { FLAT_STEPS, type FlatStepName, type Market } from '../../core/learning/trading/flat-steps.js';
import {
  tableLayoutOf,
  plainStepTable,
  STRIDE,
  type StepTableMaker,
} from '../../core/learning/trading/step-table.js';
import { isBuiltIn } from '../../core/market/rules/rule-sets.js';
import { range } from '../../core/math/lists.js';
import { doWhile, i32, local, pair, wasmModuleBytes } from '../kernels/wasm-binary.js';
import { FLOAT64_BYTES, PAGE_BYTES, traceableRules } from './step-kernel.js';
import { startTracer } from './tracer.js';

const [END, PLANTS, FIRST_VECTOR] = range(3);

/** A module whose `run` takes the address at which the plants end. It throws if the step cannot be traced. */
function tableKernelBytes(market: Market, step: FlatStepName): Uint8Array<ArrayBuffer> {
  const { inputs, outputs } = FLAT_STEPS[step];
  const tracer = startTracer(FIRST_VECTOR);
  const offsetOf = (number: number): number => FLOAT64_BYTES * STRIDE * number;
  const symbols = range(inputs).map((input) => tracer.input(pair.load(local.get(PLANTS), offsetOf(input))));
  const traceable = traceableRules(tracer);
  // To the rules, a symbol is a number.
  const results = traceable.FLAT_STEPS[step].take(
    traceable.ruleSets.physical,
    market,
    symbols as unknown as number[],
  );
  // WebAssembly's min and max can drop a NaN. A broken model must still spoil the results, so that it is refused.
  const zeroOrNaN = tracer.operate(
    '*',
    symbols.reduce<unknown>((sum, symbol) => tracer.operate('+', sum, symbol), 0),
    0,
  );
  const stores = results.map((result, at) =>
    pair.store(
      local.get(PLANTS),
      offsetOf(inputs + at),
      tracer.codeOf(at === 0 ? tracer.operate('+', zeroOrNaN, result) : result),
    ),
  );
  const next = local.set(PLANTS, i32.add(local.get(PLANTS), i32.of(offsetOf(inputs + outputs))));
  const body = doWhile([tracer.statements, stores, next], i32.differs(local.get(PLANTS), local.get(END)));
  const locals = ['i32' as const, ...tracer.statements.map(() => 'vector' as const)];
  return wasmModuleBytes([{ parameters: 1, locals, body }], 0);
}

/** A search starts many batches in one market, and V8 optimises a module only once it has been busy. */
const latest = new Map<FlatStepName, { readonly key: string; readonly module: WebAssembly.Module }>();

function moduleFor(market: Market, step: FlatStepName): WebAssembly.Module {
  const [key, kept] = [JSON.stringify(market), latest.get(step)];
  const module = kept?.key === key ? kept.module : new WebAssembly.Module(tableKernelBytes(market, step));
  latest.set(step, { key, module });
  return module;
}

/** As `plainStepTable`, to the last bit, for built-in rules alone. */
export const compiledStepTable: StepTableMaker = (_rules, market, step, plants) => {
  const { inputsOf, outputsOf, size } = tableLayoutOf(step, plants);
  const memory = new WebAssembly.Memory({ initial: Math.ceil((size * FLOAT64_BYTES) / PAGE_BYTES) });
  const instance = new WebAssembly.Instance(moduleFor(market, step), { env: { memory } });
  const kernel = instance.exports.run as (endAddress: number) => void;
  const numbers = new Float64Array(memory.buffer);
  return { numbers, inputsOf, outputsOf, run: () => kernel(size * FLOAT64_BYTES) };
};

/** Compiled where the rules are built in, and otherwise played in JavaScript. The two give the same figures. */
export const fastStepTable: StepTableMaker = (rules, market, step, plants) => {
  try {
    if (isBuiltIn(rules) && plants > 0) return compiledStepTable(rules, market, step, plants);
  } catch {
    // As for a batch, a failure to compile costs only speed.
  }
  return plainStepTable(rules, market, step, plants);
};
