import { physical } from '../../src/core/market/rules/rule-sets.js';
import { operatingLessGain } from '../../src/core/market/money.js';
import { solarDesign } from '../../src/core/rivals/best-array.js';
import { arrayTrader } from '../../src/core/rivals/trading/array-trader.js';
import { mpcTrader } from '../../src/core/rivals/trading/mpc-trader.js';
import { scheduleFollower } from '../../src/core/rivals/trading/schedule-follower.js';
import { plantOf } from './market.js';

/** The two-settlement market's rivals, each with the plant that it plays in place of a given one. */
export function rivalTraders(solve) {
  const whole = (plant) => plant;
  const arrayOf = (plant) => ({ ...plant, design: solarDesign(plant.design.pvMw) });
  return [
    { name: 'MPC', plantFrom: whole, traderFor: (plant, series) => mpcTrader(physical, plant, series) },
    {
      name: 'the schedule follower',
      plantFrom: whole,
      traderFor: (plant, series) => scheduleFollower(physical, plant, series, solve),
    },
    ...(['energy', 'all'] as const).map((markets) => ({
      name: `an array in ${markets} markets`,
      plantFrom: arrayOf,
      traderFor: (plant, series) => arrayTrader(physical, plant, series, markets),
    })),
  ];
}

export const tradingPlantOf = (design: string, { market = {}, ...rest } = {}, stepHours = 1) =>
  plantOf(
    design,
    { ...rest, market: { structure: 'two-settlement', imbalancePenaltyFactor: 0, ...market } },
    stepHours,
  );

export const earnedLessGain = (intervals) =>
  [...intervals].reduce((sum, { money }) => sum + operatingLessGain(money), 0);
