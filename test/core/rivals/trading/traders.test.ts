import { describe, expect, it } from 'vitest';
import { mwAt } from '../../../../src/core/market/offer-curve.js';
import { physical } from '../../../../src/core/market/rules/rule-sets.js';
import { range } from '../../../../src/core/math/lists.js';
import { solveBound } from '../../../../src/core/planning/foresight.js';
import { bestSolarTrader } from '../../../../src/core/rivals/solar-only.js';
import { arrayTrader } from '../../../../src/core/rivals/trading/array-trader.js';
import { mpcTrader } from '../../../../src/core/rivals/trading/mpc-trader.js';
import { scheduleFollower } from '../../../../src/core/rivals/trading/schedule-follower.js';
import { tradeSeries } from '../../../../src/core/simulation/trading-rollout.js';
import { finished, seriesOf } from '../../../support/market.js';
import { foresightOf, openSolver } from '../../../support/solver.js';
import { earnedLessGain, tradingPlantOf } from '../../../support/traders.js';

const { solve } = await openSolver();

/** Four synthetic days that are all alike, but for the real-time prices in `surprises`. */
function likeDays(surprises = {}, services = { regUp: 6, regDown: 4 }) {
  const rows = range(96).map((row) => {
    const hour = row % 24;
    return {
      pv: Math.max(0, 0.9 - ((hour - 12) / 6) ** 2),
      energy: hour >= 18 && hour < 21 ? 120 : 30,
      ...services,
    };
  });
  return {
    ...seriesOf(rows),
    energyRt: Float64Array.from(rows, ({ energy }, row) => surprises[row] ?? energy),
  };
}
const played = (traderFor, plant, series, ...more) => [
  ...tradeSeries(physical, plant, series, traderFor(physical, plant, series, ...more)),
];
const NOON = 60;

describe('an array alone', () => {
  const plant = tradingPlantOf('10/0/0');

  it('commits its forecast and no service, and curtails below $0', () => {
    const { commitment, dispatch } = played(arrayTrader, plant, likeDays({ [NOON]: -5 }), 'energy')[NOON];
    expect(commitment).toMatchObject({ energyMw: expect.closeTo(9, 9), regUpMw: 0, regDownMw: 0 });
    expect(dispatch.poiMw).toBe(0);
  });

  it('sells the regulation that pays, and is sized with it', () => {
    const series = likeDays({}, { regUp: 6, regDown: 20 });
    expect(played(arrayTrader, plant, series, 'all')[NOON].commitment).toMatchObject({
      regUpMw: 0,
      regDownMw: expect.closeTo(6.3, 9),
    });
    const { design, period } = finished(bestSolarTrader(physical, plant.scenario, series));
    expect(design).toMatchObject({ batteryMw: 0, batteryMwh: 0 });
    expect(period.ancillary).toBeGreaterThan(0);
  });
});

describe('a battery that trades energy', () => {
  const market = { reserveCapMw: 0, regUpCapMw: 0, regDownCapMw: 0 };
  const plant = tradingPlantOf('0/5/10', { market });
  const spiked = likeDays({ [NOON + 5]: 3000 });

  it('follows its schedule at any price, and the same plan with no day-ahead energy', () => {
    const poiOf = (intervals) => intervals.map(({ dispatch }) => dispatch.poiMw);
    const calm = played(scheduleFollower, plant, likeDays(), solve);
    expect(poiOf(calm)).toEqual(calm.map(({ commitment }) => expect.closeTo(commitment.energyMw, 4)));
    expect(Math.max(...poiOf(calm))).toBeGreaterThan(2);
    const uncommitted = tradingPlantOf('0/5/10', { market: { ...market, dayAheadEnergy: false } });
    const intervals = played(scheduleFollower, uncommitted, spiked, solve);
    expect(poiOf(intervals)).toEqual(poiOf(calm));
    expect(intervals.every(({ commitment }) => commitment.energyMw === 0)).toBe(true);
  });

  it('under MPC holds energy at an ordinary price, and sells into a spike that it could not foresee', () => {
    const { offer, dispatch } = played(mpcTrader, plant, spiked)[NOON + 5];
    expect(mwAt(offer, 30)).toBeLessThanOrEqual(0);
    expect(dispatch.poiMw).toBeGreaterThan(3);
  });
});

it.each(['hybrid', 'co-located'])(
  'brings a %s plant near the bound under MPC once days repeat',
  (coupling) => {
    const [plant, series] = [tradingPlantOf('15/10/20', { coupling }), likeDays()];
    const { period } = finished(solveBound(foresightOf(plant, series), plant.design, solve));
    const lastDayUsd = earnedLessGain(played(mpcTrader, plant, series).slice(72));
    expect(lastDayUsd / (period.operating / 4)).toBeGreaterThan(0.85);
  },
);
