import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { operatingLessGain } from '../../src/core/market/money.js';
import { physical } from '../../src/core/market/rules/rule-sets.js';
import { bound } from '../../src/pipelines/bound.js';
import { run } from '../../src/pipelines/shared/run-pipeline.js';
import { train } from '../../src/pipelines/train.js';
import { csvOf, scratch } from '../support/files.js';
import { syntheticDays } from '../support/market.js';

const { path, write } = scratch();
const market = {
  data: write('week.csv', csvOf(syntheticDays(7))),
  scenario: 'two-settlement',
  design: '15/10/20',
};
const trained = (name, options) =>
  run(
    train({
      ...market,
      training: ['pathwise.updates=150', 'pathwise.windows=8'],
      out: path(name),
      ...options,
    }),
  );

it.each([
  ['no battery', { design: '12/0/0' }],
  ['no array', { design: '0/5/10' }],
  ['a co-located, export-only plant', { coupling: 'co-located', set: ['connection.importLimitMw=0'] }],
  [
    'services alone, and a late gate',
    { set: ['market.dayAheadEnergy=false', 'market.gateClosureHour=22', 'market.resultsHour=23'] },
  ],
  ['quarter hours', { data: write('quarter-hours.csv', csvOf(syntheticDays(5, { stepMinutes: 15 }))) }],
])('earns most of the bound with %s', async (name, options) => {
  const [{ period }] = (await trained(name, options)).results;
  const [most] = (await run(bound({ ...market, ...options }))).results;
  expect(operatingLessGain(period) / most.period.operating).toBeGreaterThan(0.6);
  expect(operatingLessGain(period)).toBeLessThan(most.period.operating);
});

it('learns the same model on one thread as on two', async () => {
  for (const threads of [1, 2])
    await trained(`on ${threads}`, { threads, training: ['pathwise.updates=200'] });
  expect(readFileSync(path('on 1', 'policy.onnx')).equals(readFileSync(path('on 2', 'policy.onnx')))).toBe(
    true,
  );
});

it("learns under a user's own rules", async () => {
  const rules = {
    ...physical,
    name: 'no regulation down',
    commit: (...inputs) => ({ ...physical.commit(...inputs), regDownMw: 0 }),
  };
  const { results } = await trained('own rules', {
    rules,
    training: ['pathwise.updates=20', 'pathwise.windows=4'],
  });
  const ledger = readFileSync(path('own rules', results[0].ledger), 'utf8').split('\n');
  const header = ledger.find((line) => line.startsWith('timestamp')).split(',');
  const sold = (name) =>
    ledger.filter((line) => /^\d/.test(line)).map((line) => +line.split(',')[header.indexOf(name)]);
  expect([Math.max(...sold('bid_reg_down_mw')), Math.max(...sold('bid_reg_up_mw')) > 0]).toEqual([0, true]);
});

it('copes with no plant, in a market where every price is zero', async () => {
  const zeros = ['pv', 'energy', 'reserve', 'regUp', 'regDown', 'energyRt'].map((name) => [
    name,
    new Float64Array(72),
  ]);
  const data = write('flat.csv', csvOf({ ...syntheticDays(3), ...Object.fromEntries(zeros) }));
  const { results } = await trained('nothing', { data, design: '0/0/0', training: ['pathwise.updates=5'] });
  expect(results[0].annual.netProfit).toBe(0);
});
