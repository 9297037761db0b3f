// The two-settlement ledger: written, audited, doctored and replayed.
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { beforeAll, describe, expect, it } from 'vitest';
import { TWO_SETTLEMENT_LAW_NAMES } from '../../src/core/market/laws.js';
import { sumMoney } from '../../src/core/market/money.js';
import { physical } from '../../src/core/market/rules/rule-sets.js';
import { activationsOf } from '../../src/core/market/activation.js';
import { tradeSeries } from '../../src/core/simulation/trading-rollout.js';
import { audit } from '../../src/pipelines/audit.js';
import { evaluate } from '../../src/pipelines/evaluate.js';
import { run } from '../../src/pipelines/shared/run-pipeline.js';
import { verifyPolicy } from '../../src/pipelines/verify-policy.js';
import { parseDataFile } from '../../src/tables/data-file/data-file.js';
import { EITHER_AUDIT_COLUMNS } from '../../src/tables/ledger/audited-rows.js';
import { newLedger, offerAt } from '../../src/tables/ledger/ledger.js';
import { exactDecimal } from '../../src/tables/cells/exact-decimal.js';
import { arbitrarySeriesCase } from '../../src/testing/index.js';
import { watchfulTrader } from '../../src/testing/watchful-trader.js';
import { csvOf, scratch } from '../support/files.js';
import { near, syntheticDays } from '../support/market.js';

const { path, write } = scratch();
const data = write('days.csv', csvOf(syntheticDays(3, { stepMinutes: 15 })));
const market = { design: '15/10/20', scenario: 'two-settlement' };
const constant = { ...market, policy: 'constant:1,0.3,0.3,1,1', data: [data] };
const auditOf = (ledger, options = {}) => run(audit({ ...market, ledger, ...options }));
const replayOf = (ledger, options = {}) =>
  run(evaluate({ ...market, policy: 'replay', data: [ledger], ...options }));
const brokenIn = ({ laws }) => laws.filter(({ holds }) => !holds).map(({ law }) => law);

let result, header, rows;
beforeAll(async () => {
  [result] = (await run(evaluate({ ...constant, ledger: path('ledger.csv') }))).results;
  [header, ...rows] = readFileSync(path('ledger.csv'), 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.split(','));
});

/** The ledger with `change` made to each row from `first` up to `end`. */
function doctored(change, first, end = first + 1) {
  const changed = rows.map((cells, row) => {
    const named = Object.fromEntries(header.map((name, index) => [name, cells[index]]));
    return row >= first && row < end ? Object.values({ ...named, ...change(named) }) : cells;
  });
  return write('doctored.csv', [header, ...changed].join('\n'));
}

it('audits twelve laws, and says that a ledger cannot prove timing', async () => {
  const { laws, holds } = await auditOf(path('ledger.csv'));
  expect([holds, laws.map(({ law }) => law)]).toEqual([true, TWO_SETTLEMENT_LAW_NAMES]);
  expect(laws.filter(({ unproven }) => unproven).map(({ law }) => law)).toEqual(['timing']);
});

it('counts the services that were sold and not delivered', () => {
  const total = (pattern) =>
    rows
      .flatMap((cells) => cells.filter((_, index) => pattern.test(header[index])))
      .reduce((sum, mw) => sum + mw / 4, 0);
  expect(result.flows).toMatchObject(
    near({ serviceSoldMwHours: total(/^bid_re/), undeliveredServiceMwHours: total(/^undelivered/) }, 6),
  );
  expect(result.flows.undeliveredServiceMwHours).toBeGreaterThan(0);
});

it('audits and replays any lawful bids, with sampled activations', async () => {
  const cases = arbitrarySeriesCase({ stepMinutes: 30 });
  const property = fc.asyncProperty(cases, async ({ plant, series, seed }) => {
    const { design, scenario, stepHours } = plant;
    fc.pre(design.pvMw + design.batteryMw * design.batteryMwh > 0);
    const trader = watchfulTrader(physical, plant, series);
    const intervals = [
      ...tradeSeries(physical, plant, series, trader, activationsOf(scenario, stepHours, seed)),
    ];
    const ledger = newLedger({ series, synthetic: true }, scenario);
    intervals.forEach((interval, row) => ledger.record(row, interval));
    const file = write('any.csv', [...ledger.asCsv()].join(''));

    const read = await parseDataFile(file, readFileSync(file), { extraColumns: EITHER_AUDIT_COLUMNS });
    const offersIn = (source) => JSON.stringify(intervals.map((_, row) => offerAt(source, row)));
    expect([read, ledger.asData].map(offersIn)).toEqual(
      Array(2).fill(JSON.stringify(intervals.map(({ offer }) => offer))),
    );
    expect(brokenIn(await auditOf(file, { design, scenario }))).toEqual([]);
    const { period } = (await replayOf(file, { design, scenario })).results[0];
    expect(period).toEqual(near(sumMoney(intervals.map(({ money }) => money)), 3));
  });
  await fc.assert(property, { numRuns: 20, endOnFailure: true });
});

it('audits and replays a ledger that was rounded to six decimals and sorted newest first', async () => {
  const rounded = rows.map((cells) =>
    cells.join().replace(/\d+\.\d{7,}/g, (text) => Number(text).toFixed(6)),
  );
  const file = write('rounded.csv', [header, ...rounded.reverse()].join('\n'));
  expect(brokenIn(await auditOf(file))).toEqual([]);
  expect((await replayOf(file)).results[0].period).toEqual(near(result.period, 1));
});

it('writes every digit of a number, and no exponent', () => {
  expect([1.5e-7, -2e-9, 1.25e21, 0.1 + 0.2].map(exactDecimal)).toEqual([
    '0.00000015',
    '-0.000000002',
    '1250000000000000000000',
    '0.30000000000000004',
  ]);
});

/** Sells this much a day ahead and nothing else, with the money kept straight. */
const selling = (mw) => (row) => {
  const gain = ((row.energy - row.energy_rt) * (mw - row.da_energy_mw)) / 4;
  return {
    da_energy_mw: mw,
    ...Object.fromEntries(
      ['day_ahead_gain_usd', 'energy_usd', 'operating_usd'].map((name) => [name, Number(row[name]) + gain]),
    ),
  };
};

describe('a doctored ledger', () => {
  it.each([
    ['q that moves within its hour', selling(0.5), [109], ['schedule', 'timing'], /first row/],
    [
      'a forecast that moves within its hour',
      () => ({ da_pv_forecast: 0.9 }),
      [109],
      ['schedule', 'timing'],
      /forecast/,
    ],
    ['q above the connection', selling(10.5), [108, 112], ['schedule'], /q ≤ P_max/],
    ['a whole night of sales', selling(4), [96, 120], ['schedule'], /day's schedule/],
    [
      'a point that cannot be met',
      ({ offer }) => ({ offer: `${offer} 9000:10` }),
      [110],
      ['offer'],
      /feasible/,
    ],
    ['a curve that falls', ({ offer }) => ({ offer: `${offer} -5:0` }), [110], ['offer'], /next point/],
    ['eleven points', ({ offer }) => ({ offer: Array(11).fill(offer).join(' ') }), [110], ['offer'], /≤ 10/],
  ])('with %s fails its audit, and is not replayed', async (_, change, span, laws, message) => {
    const file = doctored(change, ...span);
    expect(brokenIn(await auditOf(file))).toEqual(laws);
    await expect(replayOf(file)).rejects.toMatchObject({
      name: 'InputError',
      message: expect.stringMatching(new RegExp(`doctored.csv, line \\d+: .*${message.source}`)),
    });
  });

  it.each([
    ['an instruction off its curve', (row) => ({ bid_energy_mw: row.bid_energy_mw - 0.01 }), 'offer'],
    ['another gain', (row) => ({ day_ahead_gain_usd: row.day_ahead_gain_usd - 1 }), 'money'],
    ['another real-time price', (row) => ({ energy_rt: row.energy_rt - 20 }), 'money'],
    ['undelivered reserve that was paid', (row) => ({ undelivered_reserve_mw: row.bid_reserve_mw }), 'money'],
    ['more reserve than was sold', () => ({ undelivered_reserve_mw: -0.1 }), 'up deliverable'],
  ])('with %s fails its audit', async (_, change, law) =>
    expect(brokenIn(await auditOf(doctored(change, 0, rows.length)))).toContain(law),
  );

  it.each(['', '5', '5:1:2', '5:1;6:2', 'x:1'])('with the offer "%s" is refused by its line', (offer) =>
    expect(auditOf(doctored(() => ({ offer }), 3))).rejects.toThrow(
      /line 5, column offer: .* must be price:MW pairs/,
    ),
  );
});

it("refuses a ledger under the other market's scenario, or another plant's", async () => {
  await run(evaluate({ ...constant, scenario: 'default', ledger: path('hour-ahead.csv') }));
  expect(readFileSync(path('hour-ahead.csv'), 'utf8')).toMatch(
    /^timestamp,pv,energy,reserve,reg_up,reg_down,pv_forecast,.*,operating_usd,source\n/,
  );
  await expect(auditOf(path('hour-ahead.csv'))).rejects.toThrow('is an hour-ahead ledger');
  await expect(replayOf(path('hour-ahead.csv'))).rejects.toThrow('has no energy_rt column');
  for (const read of [auditOf, replayOf])
    await expect(read(path('ledger.csv'), { scenario: 'default' })).rejects.toThrow(
      'is a two-settlement ledger',
    );
  await expect(replayOf(path('ledger.csv'), { design: '15/2/4' })).rejects.toThrow(
    'replays only under the design',
  );
  const renamed = write('renamed.csv', [header.join().replace('da_pv_forecast', 'x'), ...rows].join('\n'));
  await expect(auditOf(renamed)).rejects.toThrow('missing column da_pv_forecast');
});

it("reports a user's unsorted offer as a breach in every interval", async () => {
  const offer = (plant, decision) => {
    const given = physical.offer(plant, decision);
    return { ...given, points: [{ ...given.points[0], usdPerMwh: 99 }, ...given.points] };
  };
  const { results } = await run(evaluate({ ...constant, rules: { ...physical, offer } }));
  expect(results[0].lawBreaches).toEqual({ offer: rows.length });
});

it('tries the timing law on a policy of this market alone', async () => {
  const options = { ...market, policy: constant.policy, cases: 2 };
  expect(await run(verifyPolicy(options))).toMatchObject({ holds: true, policy: { kind: 'constant' } });
  await expect(run(verifyPolicy({ ...options, scenario: 'default' }))).rejects.toThrow(
    '--scenario two-settlement',
  );
});
