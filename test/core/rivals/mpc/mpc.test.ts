import { describe, expect, it } from 'vitest';
import { meanActivationHours } from '../../../../src/core/market/activation.js';
import { outcomeAt } from '../../../../src/core/market/interval.js';
import { physical } from '../../../../src/core/market/rules/rule-sets.js';
import { solveBound } from '../../../../src/core/planning/foresight.js';
import { mpcController } from '../../../../src/core/rivals/mpc/mpc.js';
import { constantPolicy, rollOut } from '../../../../src/core/simulation/public-rollout.js';
import { playSeries } from '../../../../src/core/simulation/single-plant.js';
import { playInterval } from '../../../../src/core/simulation/step.js';
import { actionOf, changedFrom, finished, plantOf, syntheticDays } from '../../../support/market.js';
import { earnedBy, foresightOf, openSolver } from '../../../support/solver.js';

const { solve } = await openSolver();

describe.each([60, 20])('MPC at a step of %d minutes', (stepMinutes) => {
  const plant = plantOf('15/10/20', {}, stepMinutes / 60);
  const playedOn = (series) => [
    ...playSeries(physical, plant, series, mpcController(physical, plant, series, solve)),
  ];
  const series = syntheticDays(5, { stepMinutes });

  it('lies between the constant policy and the bound', () => {
    const earned = earnedBy(playedOn(series));
    expect(earned).toBeGreaterThan(
      1.05 * earnedBy(rollOut(physical, plant, series, constantPolicy(series, actionOf({ regDown: 1 })))),
    );
    expect(earned).toBeLessThan(
      finished(solveBound(foresightOf(plant, series), plant.design, solve)).period.operating,
    );
  });

  let coldStarts = stepMinutes * 100;
  it('sees neither the present nor the future', () => {
    for (const row of [0, 1, 24, 25, 80]) {
      const [before, after] = [series, changedFrom(series, row)].map((each) => {
        const { bids } = playInterval(
          physical,
          plant,
          mpcController(physical, plant, each, (programme) => solve(programme, `cold start ${coldStarts++}`))(
            row,
            { soc: 0.4 },
          ),
          outcomeAt(each, row, meanActivationHours(plant.scenario, plant.stepHours)),
        );
        return bids;
      });
      expect(after).toEqual(before);
    }
  });
});
