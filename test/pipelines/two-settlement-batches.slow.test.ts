// Sweeps, a run's analysis, studies and comparisons in the two-settlement market, through the library and the command.
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { beforeAll, describe, expect, it } from 'vitest';
import { evaluate, size, sweep } from '../../src/library/index.js';
import { csvOf, projectPath, readJson, readRows, scratch, sunstack } from '../support/files.js';
import { syntheticDays } from '../support/market.js';

const { path, write } = scratch();
const seen = write('seen.csv', csvOf(syntheticDays(8, { year: 2031 })));
const unseen = write('unseen.csv', csvOf(syntheticDays(9)));
const [scenario, policy, constant] = ['two-settlement', path('sized'), 'constant:0.7,0.2,0.1,0.5,1'];
const training = ['pathwise.updates=10'];

const expectSame = (usd: number, other: number) => expect(Math.abs(usd / other - 1)).toBeLessThan(1e-4);
const yearlyGain = ({ period, hours }) => (period.dayAheadGain * 8760) / hours;
const scoreOf = async (options) => (await evaluate({ scenario, ...options })).results[0];

let sized;
beforeAll(async () => {
  sized = await size({ data: seen, test: [unseen], scenario, training, out: policy });
});

describe.each([
  ['a model', policy],
  ['a constant policy', constant],
])('%s', (name, played) => {
  const shared = { policy: played, design: '15/10/20', data: unseen };

  it('has the sensitivity and the map that runs at those prices and sizes give', async () => {
    const { analysis, results } = await evaluate({ ...shared, scenario, out: path(name) });
    expect(results[0].constant).toBeUndefined();
    expect(analysis.forecastErrors).toBeUndefined();

    const rowOf = (label) => analysis.sensitivity.find(({ assumption }) => assumption === label);
    const dearer = await scoreOf({ ...shared, set: ['priceScale.energy=1.25'] });
    expectSame(rowOf('Energy prices').higher, dearer.annual.netProfit);
    const set = ['reserve', 'regUp', 'regDown'].map((service) => `priceScale.${service}=0.75`);
    expectSame(rowOf('Service prices').lower, (await scoreOf({ ...shared, set })).annual.netProfit);

    const cell = analysis.map.batteryMw[3];
    const alone = await scoreOf({ ...shared, design: cell.design });
    expectSame(cell.netProfit, alone.annual.netProfit);
    expectSame(cell.dayAheadGain, yearlyGain(alone));
  });

  it('sweeps to the same rows on any number of threads, with the gain beside each total', async () => {
    const options = { policy: played, scenario, data: unseen, designs: '0:27:3/0:9:1/0:42:3', samples: 2 };
    const two = await sweep({ ...options, jobs: 2, out: path(`${name} swept`) });
    const one = await sweep({ ...options, jobs: 1 });
    expect([two.threads, one.threads]).toEqual([2, 1]);
    expect(two.rows).toEqual(one.rows);

    const { design, activationSeed, period } = two.rows.at(-17);
    const alone = await scoreOf({ ...shared, design, seed: activationSeed, sampleActivations: true });
    expectSame(period.operating, alone.period.operating);
    const line = readRows(path(`${name} swept`, 'sweep.csv')).at(-17);
    expectSame(line.day_ahead_gain_usd, alone.period.dayAheadGain);
    expectSame(line.annual_net_profit_usd, alone.annual.netProfit);
    expectSame(line.annual_net_profit_less_gain_usd, alone.annual.netProfit - yearlyGain(alone));
  });
});

it("sweeps under a user's rules", async () => {
  const core = pathToFileURL(projectPath('dist/core/index.js'));
  const rules = write(
    'rules.mjs',
    `import { physical } from '${core}';
     export default { ...physical, name: 'no gain', settleDayAhead: () => ({ gainUsd: 0, penaltyUsd: 0 }) };`,
  );
  const [{ period }] = (await sweep({ policy, rules, data: unseen, designs: '15/10/20' })).rows;
  expect(period.dayAheadGain).toBe(0);
  expectSame(
    period.operating,
    (await scoreOf({ policy, rules, data: unseen, design: '15/10/20' })).period.operating,
  );
});

it('sets a sized plant beside solar alone, and analyses it again from its folder', async () => {
  for (const { solarOnly } of sized.results)
    expect(solarOnly.design).toMatchObject({ batteryMw: 0, batteryMwh: 0 });
  const page = readFileSync(path('sized', 'report.html'), 'utf8');
  writeFileSync(path('sized', 'result.json'), JSON.stringify({ ...sized, analysis: undefined }));
  rmSync(path('sized', 'report.html'));
  await sunstack('report', policy);
  const figuresIn = (html: string) => html.match(/<table class="map">[^]*?<\/table>/g);
  expect(figuresIn(page)).toHaveLength(2);
  expect(figuresIn(readFileSync(path('sized', 'report.html'), 'utf8'))).toEqual(figuresIn(page));
});

it("gives a year's analysis, with its range of profit, whatever the number of threads", async () => {
  const data = write('year.csv', csvOf(syntheticDays(365)));
  const options = { policy: constant, scenario, design: '15/10/20', data };
  const { analysis, results } = await evaluate({ ...options, threads: 2, out: path('two') });
  expect((await evaluate({ ...options, threads: 1, out: path('one') })).analysis).toEqual(analysis);
  const { netProfit } = results[0].annual;
  for (const [{ p10, p90 }, usd] of [
    [analysis.risk, netProfit],
    [analysis.risk.lessGain, netProfit - yearlyGain(results[0])],
  ]) {
    expect(p10).toBeLessThan(usd);
    expect(p90).toBeGreaterThan(usd);
  }
});

it('runs a study of both markets, and resumes it', async () => {
  const file = write(
    'study.yaml',
    'scenarios: [default, two-settlement]\ndata: seen.csv\ndesigns: 15/10/20\n' +
      'training: { forecaster: { updates: 5 }, pathwise: { updates: 10 } }',
  );
  const first = await sunstack('study', file, '--out', path('study'));
  expect(first.status, first.stderr).toBe(0);
  const summary = readJson(path('study', 'study.json'));
  const [hourAhead, traded] = summary.groups.map(({ results, runs }) => ({ ...results[0], ...runs[0] }));
  expect(hourAhead.constantNetProfit.median).toBeTypeOf('number');
  expect(hourAhead).not.toHaveProperty('lessGain');
  expect(hourAhead).not.toHaveProperty('annualDayAheadGain');
  expect(traded).not.toHaveProperty('constantNetProfit');
  expect(traded.annualDayAheadGain[0]).not.toBe(0);
  expectSame(traded.lessGain.netProfit.median, traded.annualNetProfit[0] - traded.annualDayAheadGain[0]);

  const again = await sunstack('study', file, '--out', path('study'));
  expect(again.stdout).toBe(first.stdout);
  expect(readJson(path('study', 'study.json'))).toEqual(summary);
});

it('compares couplings, each under its bound', async () => {
  const flags = ['--design', '15/5/20', '--seeds', '1', '--oversizing', '1.5', '--training', ...training];
  const { status, stderr } = await sunstack(
    'compare',
    '--data',
    seen,
    '--scenario',
    scenario,
    '--out',
    path('compare'),
    ...flags,
  );
  expect(status, stderr).toBe(0);
  const { hybrid, coLocated } = readJson(path('compare', 'compare.json'));
  for (const { results, boundOperating } of [hybrid, coLocated])
    expect(results[0].lessGain.operating.median).toBeLessThan(boundOperating[0]);
  expect(hybrid.boundOperating[0]).toBeGreaterThan(coLocated.boundOperating[0]);
});
