import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { sliceSeries } from '../../../../src/core/series/series.js';
import { bound, evaluate, sweep, train } from '../../../../src/library/index.js';
import { BRIEF_TRAINING, csvOf, readJson, readRows, scratch, sunstack } from '../../../support/files.js';
import { seriesOf, syntheticDays } from '../../../support/market.js';

const { path, write } = scratch();
const year = syntheticDays(365);
const daysOf = (name, from, to) => write(name, csvOf(sliceSeries(year, 24 * from, 24 * to)));
const pageOf = (name) => readFileSync(path(name, 'report.html'), 'utf8');
let runs = 0;
const reported = (options) => evaluate({ ...options, out: path(`run-${runs++}`) });

const january = daysOf('january.csv', 0, 14);
const policy = path('policy');
await train({ data: january, design: '15/10/20', out: policy, training: BRIEF_TRAINING });

describe('finance', () => {
  const [april, july] = [daysOf('april.csv', 90, 104), daysOf('july.csv', 190, 197)];

  it('uses all unseen hours once, and the order of the files changes nothing', async () => {
    const data = [january, april, july, daysOf('part-of-april.csv', 92, 95)];
    const { analysis, results, notices } = await reported({ policy, data, scenario: 'present-day' });
    const { annual } = results[1];
    const operating = ((results[1].period.operating + results[2].period.operating) * 8760) / 504;
    expect(analysis.basisHours).toMatchObject({
      data: ['april.csv', 'july.csv'],
      hours: 504,
      netProfit: expect.closeTo(annual.netProfit - annual.operating + operating, 3),
    });
    expect(analysis.finance.cashFlows[1]).toBeCloseTo(operating + annual.capacity - annual.operatingCosts, 3);
    expect(notices.join()).toMatch(/504 hours .* do not cover a year/);

    const figuresOf = ({ finance, sensitivity, map, basisHours }) => ({
      finance,
      sensitivity,
      map,
      basisHours,
    });
    const holds = fc.asyncProperty(fc.shuffledSubarray(data, { minLength: 4 }), async (shuffled) => {
      const again = await reported({ policy, data: shuffled, scenario: 'present-day' });
      expect(figuresOf(again.analysis)).toEqual(figuresOf(analysis));
      expect(shuffled[again.analysis.basis]).toBe(april);
    });
    await fc.assert(holds, { numRuns: 3 });
  });

  it('leaves out a shared hour, and not the file that holds it', async () => {
    const after = write('after.csv', csvOf(sliceSeries(year, 335, 835)));
    const { analysis, results } = await evaluate({ policy, data: [january, after], out: path('shared') });
    expect(results[1]).toMatchObject({ seenInTraining: false, seenShare: 1 / 500 });
    const unseenUsd = readRows(path('shared', 'ledger-after.csv'))
      .slice(1)
      .reduce((usd, row) => usd + row.operating_usd, 0);
    expect(analysis.finance.cashFlows[1]).toBeCloseTo(
      (unseenUsd * 8760) / 499 + results[1].annual.capacity,
      2,
    );
    expect(pageOf('shared')).toContain('0.2% seen');
  });

  it('calls an edited copy of the training data seen', async () => {
    const { pv, energy, ...rest } = sliceSeries(year, 0, 336);
    const copy = { ...rest, pv: pv.map((mw) => 0.98 * mw), energy: energy.map((usd) => usd + 0.01) };
    const { results } = await evaluate({ policy, data: write('copy.csv', csvOf(copy)) });
    expect(results[0]).toMatchObject({ seenInTraining: true, seenShare: 1 });
  });

  it('fades every policy alike, so that none has a higher NPV than the bound', async () => {
    const options = { data: april, design: '18/10/11.2', scenario: 'present-day' };
    const learned = await evaluate({ ...options, policy: 'caiso', out: path('learned') });
    const replayed = await reported({
      ...options,
      policy: 'replay',
      data: path('learned', 'ledger-april.csv'),
    });
    const planned = await reported({ ...options, policy: 'mpc' });
    const most = await bound({ ...options, out: path('most') });
    const npvOf = ({ analysis }) => analysis.finance.npv;
    expect(npvOf(replayed)).toBeCloseTo(npvOf(learned), 0);
    expect(npvOf(most)).toBeGreaterThan(Math.max(npvOf(learned), npvOf(planned)));

    const keptOf = ({ analysis: { finance }, results: [{ annual }] }) =>
      (finance.cashFlows[10] - finance.cashFlows[1] + annual.operating) / annual.operating;
    const withoutCapacity = { ...options, set: ['capacity.priceUsdPerKwMonth=0'] };
    const kept = keptOf(await reported({ ...withoutCapacity, policy: 'caiso' }));
    expect(kept).toBeLessThan(0.99);
    expect(keptOf(await bound({ ...withoutCapacity, out: path('most-2') }))).toBeCloseTo(kept, 9);
  });
});

describe('the range of years', () => {
  const flatYear = (name, calendarYear, energy) =>
    write(
      name,
      csvOf({
        ...seriesOf(new Array(8760).fill({ pv: 0.5, energy })),
        startMs: Date.UTC(calendarYear, 0, 1),
      }),
    );
  const [poor, rich] = [flatYear('poor.csv', 2030, 20), flatYear('rich.csv', 2031, 60)];
  const run = (name, ...data) =>
    sunstack(
      'evaluate',
      '--policy',
      'constant:1,0,0,0,1',
      '--design',
      '10/0/0',
      '--data',
      ...data,
      '--out',
      path(name),
    );

  it('reaches from the poor year to the rich one, and is labelled as lenders label it', async () => {
    const { stdout } = await run('two', rich, poor);
    const { analysis, results } = readJson(path('two', 'result.json'));
    expect(analysis.risk.p10 / results[1].annual.netProfit).toBeCloseTo(1, 2);
    expect(analysis.risk.p90 / results[0].annual.netProfit).toBeCloseTo(1, 2);
    expect(stdout).toContain('P90, the low case: $735,000; nine years in ten earn more');
    expect(stdout).toContain('only 2 years');
    expect(pageOf('two')).toMatch(/P90, the low case<strong><span data-field="analysis.risk.p10">\$735,000</);

    await run('swapped', poor, rich);
    expect(readJson(path('swapped', 'result.json')).analysis.risk).toEqual(analysis.risk);
  });

  it('warns of a single year in the terminal, and not of part of a year', async () => {
    const { stdout, stderr } = await run('one', poor);
    expect(stdout).toContain('one year of data');
    expect(stderr).not.toContain('do not cover a year');
  });

  it('is marked as out of date in a run that an earlier release analysed', async () => {
    cpSync(path('one'), path('earlier'), { recursive: true });
    const stored = readJson(path('earlier', 'result.json'));
    const { basis, sensitivity, finance, map, risk } = stored.analysis;
    const { p10, p50, p90, worstFifth, netProfits } = risk;
    const analysis = { basis, sensitivity, finance, map, risk: { p10, p50, p90, worstFifth, netProfits } };
    writeFileSync(path('earlier', 'result.json'), JSON.stringify({ ...stored, analysis }));
    expect(await sunstack('report', path('earlier'))).toMatchObject({ status: 0 });
    expect([pageOf('earlier'), pageOf('one')].map((page) => page.includes('An earlier Sunstack'))).toEqual([
      true,
      false,
    ]);
    expect(pageOf('earlier')).toContain('from one year of data');
  });
});

describe('the free starting charge', () => {
  const flat = (hours) =>
    write(`flat-${hours}.csv`, csvOf(seriesOf(new Array(hours).fill({ pv: 0.3, energy: 40 }))));
  const options = { policy: 'constant:1,0,0,0,1', design: '15/10/60' };
  // 24 MWh above the floor, at 95% and $40, 52 times a year.
  const worth = '$47,600';

  it.each([
    ['evaluate', (data) => evaluate({ ...options, data })],
    ['bound', (data) => bound({ design: options.design, data })],
    ['a sweep', (data) => sweep({ policy: options.policy, designs: ['15/10/6', options.design], data })],
  ])('gets a notice from %s on a week, and none on half a year', async (_, run) => {
    expect((await run(flat(168))).notices.join()).toContain(worth);
    expect((await run(flat(4380))).notices).toEqual([]);
  });
});

it('the summary shows the connection', async () => {
  const limits = ['--set', 'connection.exportLimitMw=25', '--set', 'connection.importLimitMw=0'];
  const { stdout } = await sunstack('evaluate', '--policy', policy, '--data', january, ...limits);
  expect(stdout.split('\n')[0]).toContain('a 25 MW connection that cannot import');
});

it("a short file does not outvote a long one in a sweep's ranking", async () => {
  const flat = (name, hours, energy) =>
    write(name, csvOf(seriesOf(new Array(hours).fill({ pv: 0.2, energy }))));
  const data = [flat('long.csv', 2000, 30), flat('short.csv', 48, -100)];
  const { stdout } = await sunstack(
    'evaluate',
    '--policy',
    'constant:1,0,0,0,1',
    '--sweep',
    '5,20/0/0',
    '--data',
    ...data,
  );
  expect(stdout).toMatch(/\n20\/0\/0.*\n5\/0\/0/);
});

it('the free starting charge gets its notice where negative middays cancel the mean price', async () => {
  const rows = Array.from({ length: 168 }, (_, row) => ({
    energy: row % 24 >= 6 && row % 24 < 18 ? -40 : 40,
  }));
  const { notices } = await bound({ design: '0/10/60', data: write('duck.csv', csvOf(seriesOf(rows))) });
  expect(notices.join()).toContain('adds about $47,600');
});
