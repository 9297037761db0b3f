import { expect, it } from 'vitest';
import { sumMoney } from '../../../src/core/market/money.js';
import { physical } from '../../../src/core/market/rules/rule-sets.js';
import { searchConstant } from '../../../src/core/rivals/constant.js';
import { constantPolicy, rollOut } from '../../../src/core/simulation/public-rollout.js';
import { actionOf, plantOf, syntheticDays } from '../../support/market.js';
const totalOf = (intervals) => sumMoney([...intervals].map(({ money }) => money));

it('the best constant action sells the one service that pays', () => {
  const series = { ...syntheticDays(4), reserve: new Float64Array(96).fill(900) };
  const plant = plantOf('10/5/20');
  const search = searchConstant(physical, plant, [series]);
  let step = search.next();
  while (!step.done) step = search.next();
  const earned = (action) =>
    totalOf(rollOut(physical, plant, series, constantPolicy(series, action))).operating;
  expect(step.value.reserve).toBe(1);
  expect(earned(step.value)).toBeGreaterThan(5 * earned(actionOf({ regDown: 1 })));
});
