import { describe, expect, it } from 'vitest';
import { physical } from '../../src/core/index.js';
import { DAYS_READ } from '../../src/core/learning/trading/market-view.js';
import { timestampAt } from '../../src/core/series/series.js';
import { evaluate, loadData, resumeTrading, startTrading } from '../../src/library/index.js';
import { timingBreachOf } from '../../src/testing/timing.js';
import { readRows, scratch } from '../support/files.js';
import {
  chicagoHours,
  rowsOf,
  timezone,
  tradeLive,
  tradingPolicy as policy,
} from '../support/live-trading.js';
import { near } from '../support/market.js';

const { path } = scratch();
const DAYS = DAYS_READ + 4;
const halved = {
  ...physical,
  name: 'half the reserve',
  allocate: (plant, decision) =>
    physical.allocate(plant, {
      ...decision,
      action: { ...decision.action, reserve: decision.action.reserve / 2 },
    }),
};
const scaled = {
  design: '36/16/24',
  set: [{ connection: { exportLimitMw: 20 }, priceScale: { energy: 1.5, reserve: 3, regDown: 0.5 } }],
};
const midnightHours = { set: [{ market: { gateClosureHour: 0, resultsHour: 24 } }] };
const smallHours = { set: [{ market: { gateClosureHour: 1, resultsHour: 2, dayAheadEnergy: false } }] };

describe('live trading makes the commitments, curves and money of a rollout', () => {
  // Each ends at a midnight. The clocks change on 10 March and 3 November.
  it.each([
    ['in spring', '2030-02-25T00:00:00-06:00', 24 * DAYS - 1, 60, {}, 29],
    ['in autumn, on another plant and prices', '2030-10-21T00:00:00-05:00', 24 * DAYS + 1, 60, scaled, 29],
    [
      'at 15 minutes in spring, from after gate closure',
      '2030-03-08T11:00:00-06:00',
      24 * DAYS - 12,
      15,
      {},
      197,
    ],
    [
      'at 15 minutes in autumn, from gate closure',
      '2030-10-21T10:00:00-05:00',
      24 * DAYS - 9,
      15,
      scaled,
      197,
    ],
    ['with a gate and results at midnight', '2030-11-01T00:00:00-05:00', 24 * 5 + 1, 60, midnightHours, 1],
    ['with a gate in the hour that is repeated', '2030-11-01T00:00:00-05:00', 24 * 5 + 1, 30, smallHours, 29],
    ['with results in the hour that is skipped', '2030-03-08T00:00:00-06:00', 24 * 5 - 1, 60, smallHours, 29],
    ["under a user's rules", '2030-06-01T15:00:00-05:00', 24 * 3 + 9, 60, { rules: halved }, 29],
  ])('%s', async (_, start, hours, stepMinutes, options, callsBetweenRestarts) => {
    const series = chicagoHours(start, hours, stepMinutes);
    const data = await loadData(rowsOf(series));
    const ledgerFile = path(`${start.slice(0, 10)}-${hours}-${stepMinutes}.csv`);
    const { results, design, scenario } = await evaluate({ policy, data, ...options, ledger: ledgerFile });
    const ledger = readRows(ledgerFile);

    let session = await startTrading(policy, { start, timezone, stepMinutes, ...options });
    let calls = 0;
    const ask = async (call, request) => {
      if (calls++ % callsBetweenRestarts === 0) {
        await session.close();
        session = await resumeTrading(policy, JSON.parse(JSON.stringify(session.save())), options);
      }
      return session[call](request);
    };
    const plant = { design, scenario, stepHours: stepMinutes / 60 };
    const how = { rules: options.rules, pricesEarly: options === scaled };
    let [row, usd] = [0, 0];
    for await (const { commitment, bids, money } of tradeLive(ask, session.due(), plant, series, how)) {
      const { da_energy_mw, bid_energy_mw, bid_reserve_mw, bid_reg_up_mw } = ledger[row++];
      expect({ soldMw: commitment.energyMw, ...bids }).toMatchObject(
        near(
          {
            soldMw: da_energy_mw,
            energyMw: bid_energy_mw,
            reserveMw: bid_reserve_mw,
            regUpMw: bid_reg_up_mw,
          },
          6,
        ),
      );
      usd += money.operating;
    }
    expect(Math.abs(usd / results[0].period.operating - 1)).toBeLessThan(1e-4);
    expect(session.save().pv.length).toBeLessThan(((24 * DAYS_READ + 1) * 60) / stepMinutes);
    await session.close();
  });
});

it.each([
  ['2030-03-09T00:00:00-06:00', 71, 60],
  ['2030-11-02T00:00:00-05:00', 73, 60],
  ['2030-03-08T12:00:00-06:00', 59, 15],
  ['2030-11-01T12:00:00-05:00', 61, 15],
])(
  'keeps the timing law from %s, even when prices come early (%i hours of %i minutes)',
  async (start, hours, stepMinutes) => {
    const { design, scenario } = policy.card;
    async function* bidLive(plant, series) {
      const session = await startTrading(policy, { start: timestampAt(series, 0), timezone, stepMinutes });
      try {
        const ask = (call, request) => session[call](request);
        yield* tradeLive(ask, session.due(), plant, series, { pricesEarly: true });
      } finally {
        await session.close();
      }
    }
    const plant = { design, scenario, stepHours: stepMinutes / 60 };
    const series = chicagoHours(start, hours, stepMinutes);
    expect(await timingBreachOf(bidLive, { plant, series, seed: hours })).toBeUndefined();
  },
);
