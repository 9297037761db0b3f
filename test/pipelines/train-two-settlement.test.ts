import { readdirSync, readFileSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { operatingLessGain } from '../../src/core/market/money.js';
import { physical } from '../../src/core/market/rules/rule-sets.js';
import { evaluate } from '../../src/pipelines/evaluate.js';
import { run } from '../../src/pipelines/shared/run-pipeline.js';
import { train } from '../../src/pipelines/train.js';
import { csvOf, readRows, scratch } from '../support/files.js';
import { syntheticDays } from '../support/market.js';

const { path, write } = scratch();
const data = write('seen.csv', csvOf(syntheticDays(10)));
const test = write('unseen.csv', csvOf(syntheticDays(6, { year: 2031 })));
const setup = { data, scenario: 'two-settlement', training: ['pathwise.updates=60', 'pathwise.windows=8'] };
const policyOf = (folder) => readFileSync(path(folder, 'policy.onnx'));

describe('size', () => {
  let result;
  beforeAll(async () => {
    result = await run(train({ ...setup, test, out: path('sized') }));
  });

  it('reports the sums of a lawful ledger, which evaluate gives again from the exported file', async () => {
    const rows = readRows(path('sized', 'ledger-unseen.csv'));
    const sumOf = (usdOf) => rows.reduce((sum, row) => sum + usdOf(row), 0);
    const { period, lawBreaches } = result.results[1];
    expect(lawBreaches).toEqual({});
    expect(sumOf((row) => row.operating_usd)).toBeCloseTo(period.operating, 5);
    expect(sumOf((row) => (row.energy - row.energy_rt) * row.da_energy_mw)).toBeCloseTo(
      period.dayAheadGain,
      4,
    );
    const again = await run(evaluate({ policy: path('sized', 'policy.onnx'), data: test }));
    expect(again.results[0].period).toEqual(period);
  });

  it('beats a constant action on unseen hours', async () => {
    const { design, results } = result;
    const constant = await run(
      evaluate({ policy: 'constant:1,0,0,1,1', scenario: setup.scenario, design, data: test }),
    );
    expect(operatingLessGain(results[1].period)).toBeGreaterThan(
      1.05 * operatingLessGain(constant.results[0].period),
    );
  });

  it('resumes to the very same model', async () => {
    const options = { ...setup, out: path('stopped') };
    const stop = new AbortController();
    const onProgress = ({ stage }) => stage === 'Choosing the design' && stop.abort();
    await expect(run(train(options), { signal: stop.signal, onProgress })).rejects.toThrow(/abort/);
    expect(readdirSync(path('stopped'))).toEqual(['checkpoint.json']);
    await run(train({ ...options, resume: true }));
    expect(policyOf('stopped').equals(policyOf('sized'))).toBe(true);
  });

  it('gives a model that refuses the other market, as an hour-ahead model refuses this one', async () => {
    await expect(run(evaluate({ policy: path('sized'), data, scenario: 'default' }))).rejects.toThrow(
      'trained for the two-settlement market',
    );
    await expect(
      run(evaluate({ policy: 'models/caiso.onnx', data, scenario: 'two-settlement' })),
    ).rejects.toThrow('trained for the hour-ahead market');
  });
});

it('refuses DDPG before it makes a folder', async () => {
  await expect(run(train({ ...setup, learner: 'ddpg', out: path('refused', 'run') }))).rejects.toThrow(
    'ddpg cannot learn the two-settlement market',
  );
  expect(readdirSync(path())).not.toContain('refused');
});

it.each(['schedule', 'mpc'])("%s offers through a user's own stage", async (policy) => {
  const offer = (plant, decision) => {
    const ours = physical.offer(plant, decision);
    return { ...ours, points: ours.points.map((point) => ({ ...point, mw: Math.min(point.mw, 3) })) };
  };
  const days = write(`for-${policy}.csv`, csvOf(syntheticDays(3)));
  const ledger = path(`${policy}.csv`);
  const rules = { ...physical, name: 'capped', offer };
  await run(evaluate({ policy, data: days, scenario: setup.scenario, design: '15/10/20', rules, ledger }));
  expect(Math.max(...readRows(ledger).map((row) => row.bid_energy_mw))).toBeCloseTo(3, 8);
});
