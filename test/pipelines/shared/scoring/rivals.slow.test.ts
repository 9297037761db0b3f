import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { evaluate, size } from '../../../../src/library/index.js';
import {
  BRIEF_FLAGS,
  BRIEF_TRAINING,
  csvOf,
  projectPath,
  readJson,
  scratch,
  sunstack,
} from '../../../support/files.js';
import { seriesOf, syntheticDays } from '../../../support/market.js';

const { path, write } = scratch();
const market = (name) => projectPath(`test/fixtures/markets/${name}.csv`);
const benchmarksOn = async (data, more = {}) =>
  (await evaluate({ policy: 'mpc', design: '15/10/20', data, benchmarks: true, ...more })).results[0]
    .benchmarks;
const sunAt = (hour) => Math.max(0, 0.9 * Math.sin((Math.PI * (hour - 6)) / 12));
const repeating = (name, days, pricesAt) =>
  write(
    name,
    csvOf(
      seriesOf(
        Array.from({ length: 24 * days }, (_, row) => ({ pv: sunAt(row % 24), ...pricesAt(row % 24) })),
      ),
    ),
  );

describe.each(['hybrid', 'co-located'])('at negative prices, for a %s plant', (coupling) => {
  it('MPC reaches 84% of the bound, and plain solar curtails', async () => {
    const { mpc, solar } = await benchmarksOn(market('negative-middays'), { coupling });
    expect(mpc.shareOfBound).toBeGreaterThan(0.84);
    // Two sunlit hours a day have a positive price. The first day is bid with no history.
    expect(solar.period.operating).toBeGreaterThan(10 * 2 * 0.233 * 15 * 40);
  });

  it('no rival loses money where doing nothing earns nothing', async () => {
    const data = market('always-negative');
    const { mpc, solar, constant } = await benchmarksOn(data, { coupling });
    const beside = (await evaluate({ policy: 'caiso', data, coupling })).results[0].constant;
    for (const { period } of [mpc, solar, constant, beside]) expect(period.operating).toBeGreaterThan(-1e-6);
  });
});

it('one more market never costs a rival more than 2% on repeating days', async () => {
  const level = (min, max) => fc.array(fc.integer({ min, max }), { minLength: 4, maxLength: 4 });
  const caps = ['reserveCapMw', 'regUpCapMw', 'regDownCapMw'];
  const holds = fc.asyncProperty(
    fc.record({ energy: level(-60, 120), reserve: level(0, 15), regUp: level(0, 15), regDown: level(0, 15) }),
    fc.shuffledSubarray(caps, { minLength: 1 }),
    fc.constantFrom('15/10/20', '20/5/5', '0/10/40'),
    fc.constantFrom('hybrid', 'co-located'),
    async (levels, closed, design, coupling) => {
      const data = repeating('days.csv', 10, (hour) =>
        Object.fromEntries(
          Object.entries(levels).map(([name, usd]) => [name, usd[Math.floor(((hour + 3) % 24) / 6)]]),
        ),
      );
      const without = (names) =>
        benchmarksOn(data, {
          design,
          coupling,
          set: [{ market: Object.fromEntries(names.map((name) => [name, 0])) }],
        });
      const [fewer, more] = [await without(closed), await without(closed.slice(1))];
      for (const rival of ['mpc', 'constant']) {
        const usd = fewer[rival].period.operating;
        expect(more[rival].period.operating, rival).toBeGreaterThanOrEqual(usd - 0.02 * Math.abs(usd) - 1e-6);
      }
    },
  );
  await fc.assert(holds, { numRuns: 6, endOnFailure: true });
});

it('scaling a plant and its connection scales what every rival earns', async () => {
  const data = market('negative-middays');
  const small = await benchmarksOn(data);
  const large = await benchmarksOn(data, {
    design: '450/300/600',
    set: [{ connection: { exportLimitMw: 300, importLimitMw: 300 } }],
  });
  for (const name of ['solar', 'constant', 'mpc', 'bound'])
    expect(large[name].period.operating / small[name].period.operating, name).toBeCloseTo(30, 0.7);
});

describe('size says whether the battery paid for itself', () => {
  const peaky = repeating('peaky.csv', 7, (hour) => ({ energy: hour >= 18 && hour < 21 ? 900 : 30 }));
  const flat = repeating('flat.csv', 8, () => ({ energy: 60 }));

  it('on each file, in the result, the summary and the page', async () => {
    const { stdout } = await sunstack(
      'size',
      '--data',
      peaky,
      '--test',
      flat,
      '--out',
      path('run'),
      ...BRIEF_FLAGS,
    );
    const { results } = readJson(path('run', 'result.json'));
    expect(results.map(({ solarOnly }) => solarOnly.batteryPaidForItself)).toEqual([true, false]);
    for (const text of [stdout, readFileSync(path('run', 'report.html'), 'utf8')]) {
      expect(text).toMatch(/On peaky.csv .* the battery paid for itself/);
      expect(text).toMatch(/On flat.csv .* the battery did not pay for itself/);
    }

    const { annual, solarOnly } = results[1];
    expect(solarOnly.batteryGain).toBeCloseTo(annual.netProfit - solarOnly.annual.netProfit, 6);
    for (const pvMw of [10, 20, 25, 30, 50]) {
      const { solar, bound } = await benchmarksOn(flat, { design: `${pvMw}/0/0` });
      expect(solarOnly.annual.netProfit).toBeGreaterThanOrEqual(solar.annual.netProfit - 1);
      if (pvMw === solarOnly.design.pvMw)
        expect(solarOnly.annual.netProfit).toBeLessThan(bound.annual.netProfit);
    }
  });

  it('without crediting a token battery with what training taught the policy', async () => {
    const { results } = await size({
      data: write('three-days.csv', csvOf(syntheticDays(3))),
      set: ['sizing.maxBatteryMw=0.01', 'sizing.maxBatteryMwh=0.01'],
      training: ['forecaster.updates=100', 'pathwise.updates=100'],
      out: path('token'),
    });
    // No 10 kW battery earns $500 for each kW.
    expect(results[0].solarOnly.batteryGain).toBeLessThan(5000);
  });

  it('against building nothing, where no array pays', async () => {
    const { results } = await size({
      data: market('always-negative'),
      set: ['sizing.maxBatteryMw=0', 'sizing.maxBatteryMwh=0'],
      training: BRIEF_TRAINING,
      out: path('nothing'),
    });
    expect(results[0].solarOnly).toMatchObject({
      design: { pvMw: 0 },
      annual: { netProfit: 0 },
      batteryPaidForItself: null,
    });
  });
});
