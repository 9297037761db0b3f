import { describe, expect, it } from 'vitest';
import { physical, playInterval } from '../../src/core/index.js';
import { timestampAt } from '../../src/core/series/series.js';
import { evaluate, loadPolicy, resumeBidding, startBidding } from '../../src/library/index.js';
import { csvOf, readRows, scratch } from '../support/files.js';
import { near, syntheticDays } from '../support/market.js';

const { path, write } = scratch();
const series = syntheticDays(10);
const file = write('=days.csv', csvOf(series));
const rows = [...series.pv.keys()].map((row) => ({
  timestamp: timestampAt(series, row),
  ...Object.fromEntries(
    ['pv', 'energy', 'reserve', 'regUp', 'regDown'].map((name) => [name, series[name][row]]),
  ),
}));
const policy = await loadPolicy('caiso');
/** Within 0.01%. */
const expectSame = (usd, other) => expect(Math.abs(usd / other - 1)).toBeLessThan(1e-4);

describe('live bidding', () => {
  it('saved and restored along the way, makes the bids and the money of a rollout', async () => {
    const options = { design: '18/8/12', scenario: 'paper-case-4' };
    const { results, design, scenario } = await evaluate({
      policy,
      data: file,
      ...options,
      ledger: path('ledger.csv'),
    });
    const ledger = readRows(path('ledger.csv'));
    let session = await startBidding(policy, { start: rows[0].timestamp, ...options });
    let [soc, usd] = [0.5, 0];
    for (const [row, { timestamp, pv, energy, reserve, regUp, regDown }] of rows.entries()) {
      if (row % 100 === 50)
        session = await session
          .close()
          .then(() => resumeBidding(policy, JSON.parse(JSON.stringify(session.save()))));
      const bid = await session.bid({ soc, observed: rows[row - 1] });
      expect(bid).toMatchObject({
        timestamp,
        bids: near({ energyMw: ledger[row].bid_energy_mw, regDownMw: ledger[row].bid_reg_down_mw }, 2),
      });
      const activationHours = { reserve: ledger[row].h_reserve, regUp: 0.125, regDown: 0.125 };
      const outcome = {
        pv,
        prices: { energy, reserve: 3 * reserve, regUp: 3 * regUp, regDown: regDown / 2 },
        activationHours,
      };
      const played = playInterval(
        physical,
        { design, scenario, stepHours: 1 },
        { soc, pvForecast: bid.forecast.pv, action: bid.action },
        outcome,
      );
      [soc, usd] = [played.socEnd, usd + played.money.operating];
    }
    expectSame(usd, results[0].period.operating);
    expect(session.save().history).toHaveLength(169);
    await session.close();
  });

  it('refuses a skipped, repeated or missing observation, and is unharmed by it', async () => {
    const session = await startBidding(policy, { start: rows[5].timestamp, history: rows.slice(0, 5) });
    await expect(session.bid({ soc: 0.5, observed: rows[4] })).rejects.toThrow(
      'the first request takes no observed',
    );
    await session.bid({ soc: 0.5 });
    await expect(session.bid({ soc: 0.5 })).rejects.toThrow('observed is needed');
    await expect(session.bid({ soc: 0.5, observed: rows[6] })).rejects.toThrow(
      `but ${rows[5].timestamp} is due`,
    );
    await expect(session.bid({ soc: 50, observed: rows[5] })).rejects.toThrow('soc must be a fraction');
    // A meter may read below the lowest state of charge. The battery then backs nothing upwards.
    expect(await session.bid({ soc: 0.05, observed: rows[5] })).toMatchObject({
      timestamp: rows[6].timestamp,
      bids: { reserveMw: 0 },
    });
    await expect(resumeBidding(await loadPolicy('ercot'), session.save())).rejects.toThrow('another policy');
    await session.close();
  });
});

it("hands back the very error that a user's rules throw", async () => {
  const own = new RangeError('the desk is closed');
  const allocate = (plant, decision) => {
    if (decision.soc < 0.2) throw own;
    return physical.allocate(plant, decision);
  };
  const session = await startBidding(policy, {
    start: '2030-06-01T12:00:00-07:00',
    rules: { ...physical, allocate },
  });
  await expect(session.bid({ soc: 0.15 })).rejects.toBe(own);
  await session.close();
});
