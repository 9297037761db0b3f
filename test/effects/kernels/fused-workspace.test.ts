import fc from 'fast-check';
import { beforeAll, describe, expect, it } from 'vitest';
import { range } from '../../../src/core/math/lists.js';
import { seededRandom } from '../../../src/core/math/random.js';
import { traceKernel } from '../../../src/effects/kernels/graph.js';
import { openBareWorkspace } from '../../../src/effects/kernels/fused-workspace.js';
import { useWasm } from '../../../src/effects/tensorflow/back-end.js';
import { largestGap } from '../../support/networks.js';
import { computeOn, KERNEL_KINDS, outputsOf } from '../../support/training.js';

const kernels = {};
beforeAll(async () => {
  for (const kind of KERNEL_KINDS) kernels[kind] = (await useWasm(kind)).kernels;
});

/** Each makes a tensor from an earlier one. `like` finds or makes another of a given shape. */
const MOVES = [
  ...['add', 'sub', 'mul'].map((op) => (ops, a, like, random) => {
    const other = like(...a.shape.map((size) => (random.uniform() < 0.25 ? 1 : size)));
    return random.uniform() < 0.5 ? ops[op](a, other) : ops[op](other, a);
  }),
  ...['abs', 'relu', 'sigmoid', 'transpose'].map((op) => (ops, a) => ops[op](a)),
  (ops, a, like) => ops.div(a, ops.add(ops.abs(like(...a.shape)), ops.constant([1]))),
  (ops, a) => ops.log(ops.sqrt(ops.add(ops.abs(a), ops.constant([0.5])))),
  (ops, a) => ops.exp(ops.clip(a, -2, 1)),
  (ops, a) => ops.mul(ops.sign(a), ops.mul(ops.step(a), a)),
  (ops, a, like, random) => ops.matMul(a, like(a.shape[1], 1 + random.index(20))),
  (ops, a, like, random) => ops.matMul(like(1 + random.index(10), a.shape[0]), a),
  (ops, a, like, random) => ops.concat([a, like(a.shape[0], 1 + random.index(6)), a]),
  (ops, a, like, random) => ops.joinRows([like(1 + random.index(4), a.shape[1]), a]),
  (ops, a, _, random) =>
    ops.pick(
      a,
      range(1 + random.index(9)).map(() => random.index(a.shape[1])),
    ),
  ...['rows', 'columns'].map((op, axis) => (ops, a, _, random) => {
    const start = random.index(a.shape[axis]);
    return ops[op](a, start, 1 + random.index(a.shape[axis] - start));
  }),
  (ops, a) => (a.shape[0] * a.shape[1] > 60 ? ops.rowMean(a) : ops.asOneRow(a)),
  (ops, a, _, random) => ops.add(a, ops.filled(random.normal(), ...a.shape)),
];

/** A random program on one table. Its later steps reuse earlier ones, and it gives its last three. */
const programOf = (seed) => (ops, input) => {
  const random = seededRandom(seed, 'program');
  const made = [input];
  const like = (rows, columns) =>
    made.find(({ shape }) => shape[0] === rows && shape[1] === columns && random.uniform() < 0.7) ??
    ops.table(range(rows).map(() => range(columns).map(() => random.between(-1, 1))));
  for (let step = 0; step < 10; step++) {
    const from = random.uniform() < 0.7 ? made.at(-1) : made[random.index(made.length)];
    made.push(MOVES[random.index(MOVES.length)](ops, from, like, random));
  }
  return made.slice(-3);
};

it('a fused kernel computes what stock kernels do, for any program and shape', () => {
  const size = fc.integer({ min: 1, max: 21 });
  const agrees = fc.property(size, size, fc.nat(), (rows, columns, seed) => {
    const values = Float32Array.from({ length: rows * columns }, seededRandom(seed, 'input').normal);
    let shapes;
    traceKernel(
      (ops) => void (shapes = programOf(seed)(ops, ops.filled(0, rows, columns)).map(({ shape }) => shape)),
    );
    const [fused, stock] = KERNEL_KINDS.map((kind) => {
      const workspace = kernels[kind].openWorkspace();
      const outputs = outputsOf(workspace, [{ rows, columns, values }], shapes, programOf(seed));
      workspace.close();
      return outputs.flatMap((output) => [...output]);
    });
    const largest = stock.reduce((most, value) => Math.max(most, Math.abs(value)), 1);
    expect(largestGap(fused, stock)).toBeLessThan(2e-5 * largest);
  });
  fc.assert(agrees, { numRuns: 400 });
});

it.each([
  ['exp', Math.exp, (share) => 170 * share - 85],
  ['log', Math.log, (share) => 10 ** (60 * share - 30)],
  ['sigmoid', (x) => 1 / (1 + Math.exp(-x)), (share) => 160 * share - 80],
])('%s is right to a few units in the last place, and passes on a NaN', (op, exact, at) => {
  const values = Float32Array.from([...range(2001).map((index) => at(index / 2000)), NaN]);
  const [found] = outputsOf(
    openBareWorkspace(),
    [{ rows: 1, columns: 2002, values }],
    [[1, 2002]],
    (ops, a) => [ops[op](a)],
  );
  const errors = range(2001).map(
    (index) => Math.abs(found[index] - exact(values[index])) / (Math.abs(exact(values[index])) || 1),
  );
  expect(Math.max(...errors)).toBeLessThan(5e-7);
  expect(found[2001]).toBeNaN();
});

describe.each(KERNEL_KINDS)('on %s kernels', (kind) => {
  it('loads see tables as they were before the kernel ran', async () => {
    const { workspace } = await computeOn(kind);
    const [a, b] = [workspace.table(2, 2), workspace.table(2, 2)];
    a.write().set([1, 2, 3, 4]);
    const swap = workspace.kernel((ops) => {
      ops.store(b, ops.transpose(ops.load(a)));
      ops.store(a, ops.add(ops.load(b), ops.transpose(ops.load(a))));
    });
    swap();
    swap();
    expect([[...a.read()], [...b.read()]]).toEqual([
      [2, 5, 5, 8],
      [1, 2, 3, 4],
    ]);
  });

  it('a step reads and writes only its own rows', async () => {
    const { workspace } = await computeOn(kind);
    const [given, doubled] = [workspace.table(1, 2, 3), workspace.table(1, 2, 3)];
    const double = workspace.kernel((ops) =>
      ops.storeStep(doubled, ops.add(ops.loadStep(given), ops.loadStep(given))),
    );
    given.write().set([1, 2, 3, 4, 5, 6]);
    double(2);
    given.write()[0] = 10;
    double(0);
    expect([...doubled.read()]).toEqual([20, 4, 0, 0, 10, 12]);
  });
});

describe('a fused kernel', () => {
  it('refuses what would reach outside its tables', () => {
    const workspace = openBareWorkspace();
    const table = workspace.table(2, 3, 2);
    const kernelOf = (value) => () =>
      workspace.kernel((ops) => ops.storeStep(table, value(ops, ops.loadStep(table))));
    expect(kernelOf((ops, a) => ops.matMul(a, a))).toThrow('a product does not fit 2×3 and 2×3');
    expect(kernelOf((ops, a) => ops.columns(a, 1, 3))).toThrow('a slice does not fit');
    expect(kernelOf((ops, a) => ops.transpose(a))).toThrow('a store does not fit');
    expect(kernelOf((ops) => ops.load(openBareWorkspace().table(2, 3)))).toThrow("own workspace's tables");
    const copy = kernelOf((_, a) => a)();
    expect(() => copy(2)).toThrow('no memory for step 2');
    workspace.close();
    expect(() => copy(0)).toThrow('no memory');
  });

  it('keeps its tables when the memory grows', async () => {
    const { workspace } = await computeOn();
    const table = workspace.table(1, 2);
    const square = workspace.kernel((ops) => ops.store(table, ops.mul(ops.load(table), ops.load(table))));
    table.write().set([2, 3]);
    const before = table.read();
    workspace.table(5000, 5000);
    square();
    expect([before.length, ...table.read()]).toEqual([0, 4, 9]);
  });
});
