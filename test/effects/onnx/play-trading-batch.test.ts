import { afterAll, describe, expect, it } from 'vitest';
import { tradingContextsOf } from '../../../src/core/learning/trading/contexts.js';
import { activationsOf } from '../../../src/core/market/activation.js';
import { sumMoney } from '../../../src/core/market/money.js';
import { physical } from '../../../src/core/market/rules/rule-sets.js';
import { constantTrader } from '../../../src/core/rivals/constant-trader.js';
import { lengthOf, scalePrices, sliceSeries, stepHoursOf } from '../../../src/core/series/series.js';
import { batchOfDesigns, splitBatch } from '../../../src/core/simulation/batch.js';
import { startTradingRollout, tradeNext } from '../../../src/core/simulation/trading-rollout.js';
import { readModel } from '../../../src/effects/onnx/model-file.js';
import { openTradingRunner } from '../../../src/effects/onnx/open-trading-runner.js';
import { playTradingBatch } from '../../../src/effects/onnx/play-trading-batch.js';
import { traderFor } from '../../../src/effects/onnx/trading-runner.js';
import { tradeAtPrices } from '../../../src/effects/replays/trade-at-prices.js';
import { actionOf, scenarioWith, syntheticDays, valueOf } from '../../support/market.js';
import { randomTradingModel } from '../../support/trading-model.js';

const runner = await openTradingRunner(valueOf(readModel('test', randomTradingModel())), 'cpu');
afterAll(() => runner.release());

const action = actionOf({ energy: 0.6, reserve: 0.3, regUp: 0.2, regDown: 0.4, imbalance: 0.7 });
const designs = [
  { pvMw: 15, batteryMw: 10, batteryMwh: 20 },
  { pvMw: 4, batteryMw: 3, batteryMwh: 17 },
  { pvMw: 12, batteryMw: 0, batteryMwh: 0 },
];
const scenarioOf = ({ market = {}, ...rest } = {}) =>
  scenarioWith({ ...rest, market: { structure: 'two-settlement', ...market } });
const days = (stepMinutes = 60) => syntheticDays(3, { stepMinutes });
const withClockChange = (minutes: number) => {
  const series = days();
  return {
    ...series,
    utcOffsetMinutes: series.utcOffsetMinutes.map((at, row) => at + (row < 26 ? 0 : minutes)),
  };
};

const POLICIES = {
  'a model': {
    trader: (rules, plant, series) => traderFor(runner, rules, plant, series),
    traded: (series, scenario) => ({
      series,
      contexts: tradingContextsOf(series, scenario, runner.card.typicalDay),
    }),
  },
  'a constant action': {
    trader: (rules, plant, series) => constantTrader(rules, plant, series, action),
    traded: (series) => ({ series, action }),
  },
};

async function alone(policy, rules, series, scenario, design, activationSeed?: number) {
  const plant = { design, scenario, stepHours: stepHoursOf(series) };
  const rollout = startTradingRollout(
    rules,
    plant,
    series,
    activationsOf(scenario, plant.stepHours, activationSeed),
  );
  const trader = policy.trader(rules, plant, series);
  const amounts = [];
  for (let row = 0; row < lengthOf(series); row++)
    amounts.push((await tradeNext(rollout, trader, row)).money);
  return sumMoney(amounts);
}

/** To 0.01% of each part, or to a cent. */
function expectAgreement(batched, single): void {
  expect(Object.keys(batched)).toEqual(Object.keys(single));
  for (const part of Object.keys(single))
    expect(Math.abs(batched[part] - single[part]), part).toBeLessThan(0.01 + 1e-4 * Math.abs(single[part]));
}

const halfPaid = {
  ...physical,
  name: 'half paid',
  settleDayAhead: (...given) => {
    const settled = physical.settleDayAhead(...given);
    return { ...settled, gainUsd: settled.gainUsd / 2 };
  },
};

const CASES = {
  'a hybrid plant': {},
  'a co-located plant': { settings: { coupling: 'co-located' } },
  '15-minute steps': { series: days(15) },
  'a day of 23 hours': { series: withClockChange(60) },
  'a day of 25 hours': { series: withClockChange(-60) },
  'a file that starts after gate closure, within an hour': { series: sliceSeries(days(15), 55, 231) },
  'a file shorter than the hours seen ahead': { series: sliceSeries(days(), 22, 25) },
  'another connection': { settings: { connection: { exportLimitMw: 4 } } },
  'sampled activations': { seeds: [3, 4] },
  'a late gate closure': { settings: { market: { gateClosureHour: 22, resultsHour: 23 } }, series: days(30) },
  'no day-ahead energy': { settings: { market: { dayAheadEnergy: false } } },
  "a user's rules": { rules: halfPaid },
};

describe.each(Object.entries(POLICIES))('%s', (_, policy) => {
  it.each(Object.entries(CASES))(
    'earns in a batch what it earns alone: %s',
    async (_, { settings, series = days(), seeds = [undefined], rules = physical }) => {
      const scenario = scenarioOf(settings);
      const paths = seeds.map((activationSeed) => ({ activationSeed }));
      const plants = paths.flatMap((_, path) => designs.map((design) => ({ design, path })));
      const batch = { scenario, steps: lengthOf(series), paths, plants };
      const earned = await playTradingBatch(rules, policy.traded(series, scenario), batch, runner);
      expect(earned[0].operating).not.toBe(0);
      for (const [index, { design, path }] of plants.entries())
        expectAgreement(earned[index], await alone(policy, rules, series, scenario, design, seeds[path]));
    },
  );

  it('gives the same figures however a batch is cut', async () => {
    const [series, scenario] = [days(), scenarioOf()];
    const traded = policy.traded(series, scenario);
    const many = [1, 1.1, 1.2].flatMap((share) =>
      designs.map((each) => ({ ...each, pvMw: share * each.pvMw })),
    );
    const batch = batchOfDesigns(scenario, many, lengthOf(series));
    const whole = await playTradingBatch(physical, traded, batch, runner);
    for (const threads of [2, 9]) {
      const parts = [];
      for (const part of splitBatch(batch, 100, threads))
        parts.push(...(await playTradingBatch(physical, traded, part, runner)));
      expect(parts).toEqual(whole);
    }
  });

  it('plays other prices as a run at those prices would', async () => {
    const [series, scenario] = [days(), scenarioOf()];
    const [dearer, cheaper] = [{ energy: 1.25 }, { regUp: 0.5 }].map((priceScale) =>
      scalePrices(series, scenarioOf({ priceScale })),
    );
    const plants = [dearer, undefined, cheaper, undefined].map((repriced, index) => ({
      design: designs[index % 3],
      repriced,
    }));
    const stretch = {
      scenario,
      unchanged: policy.traded(series, scenario),
      plants,
      start: 0,
      end: lengthOf(series),
    };
    const earned = await tradeAtPrices(physical, runner, stretch);
    for (const [index, { design, repriced = series }] of plants.entries())
      expectAgreement(earned[index], await alone(policy, physical, repriced, scenario, design));
  });
});

it.each(['planner', 'operator'])('refuses a model whose %s gives NaN', async (network) => {
  const [series, scenario] = [days(), scenarioOf()];
  const bind = (...given) => {
    const run = runner[network].bind(...given);
    return async () => (await run()).fill(NaN, -1);
  };
  const broken = { ...runner, [network]: { ...runner[network], bind } };
  const batch = batchOfDesigns(scenario, designs, lengthOf(series));
  await expect(
    playTradingBatch(physical, POLICIES['a model'].traded(series, scenario), batch, broken),
  ).rejects.toThrow('not a number');
});
