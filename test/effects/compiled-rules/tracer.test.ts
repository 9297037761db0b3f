import { runInThisContext } from 'node:vm';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { traceableCopyOf } from '../../../scripts/build/traceable-rules.js';
import { startTracer } from '../../../src/effects/compiled-rules/tracer.js';
import { i32, pair, wasmModuleBytes } from '../../../src/effects/kernels/wasm-binary.js';

/** The body of a function of `a` and `b`, by way of the traceable copy and WebAssembly. */
function compiled(body) {
  const module = { exports: undefined };
  const copy = traceableCopyOf(`function rule(a, b) { ${body} }\nhandOver({ rule });`);
  runInThisContext(`(module) => { ${copy} }`)(module);
  const tracer = startTracer(0);
  const [a, b] = [0, 16].map((offset) => tracer.input(pair.load(i32.of(0), offset)));
  const store = pair.store(i32.of(0), 32, tracer.codeOf(module.exports(tracer).rule(a, b)));
  const locals = tracer.statements.map(() => 'vector');
  const bytes = wasmModuleBytes([{ parameters: 0, locals, body: [tracer.statements, store] }], 0);
  const memory = new WebAssembly.Memory({ initial: 1 });
  const { run } = new WebAssembly.Instance(new WebAssembly.Module(bytes), { env: { memory } }).exports;
  const numbers = new Float64Array(memory.buffer);
  return (a, b) => {
    numbers.set([a, a, b, b]);
    run();
    return numbers[4];
  };
}

const number = fc.oneof(fc.integer({ min: -2, max: 2 }), fc.double({ min: -9, max: 9, noNaN: true }));

it.each([
  'return (a + 0) * 1 - b / 4 + a / 3 + 1 / (2 + b * b) + (0 - a);',
  'return Math.min(a, Infinity, Math.max(-b, 0, -Infinity), Math.abs(a - b)) + Math.sqrt(2);',
  'return (a < b ? 1 : 0) + (a <= b ? 2 : 0) + (a > 1 ? 4 : 0) + (a >= 1 ? 8 : 0) + (a === b ? 16 : 0) + (a !== 0 ? 32 : 0);',
  'return (a > 0 && !(b > 0)) || (b < -1 && 2 > 1) || (a < -1 && 1 > 2) ? a : b;',
  'if (a < 0) return b; const c = a * b; if (c > 1) { const c = 7; return c; } else { return c; }',
  'const { x, y = 3 } = { ...{ x: a }, z: null }; return (x ?? 5) * (null ?? y);',
])('agrees with JavaScript on: %s', (body) => {
  const [ours, plain] = [compiled(body), new Function('a', 'b', body)];
  // Adding 0 drops the sign of a zero, which no sum of money can show.
  fc.assert(fc.property(number, number, (a, b) => void expect(ours(a, b) + 0).toBe(plain(a, b) + 0)));
});

it.each([
  'let c = a; return c;',
  'const o = { c: 1 }; return a > 0 ? (o.c = 2) : o.c;',
  'for (const c of [a]) return c;',
  'if (a > 0) { const b = 1; } return b;',
  'return Math.exp(a);',
  'return a % 2;',
  'return Number.isFinite(a) ? a : 0;',
  'return [a].some((c) => c > 0) ? 1 : 2;',
  'const c = []; const d = a > 0 ? c.push(1) : 0; return c.length;',
  'return new Set([a, b]).size;',
  'return a ? 1 : 2;',
  'return a || b;',
  'return (a > 0) + 1;',
  "return typeof a === 'number' ? 1 : 2;",
  'return (a > 0 ? { c: 1 } : { c: 2 }).c;',
])('refuses, rather than miscompile: %s', (body) => {
  expect(() => compiled(body)).toThrow('the rules cannot be compiled');
});
