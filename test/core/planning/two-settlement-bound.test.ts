import { expect, it } from 'vitest';
import { annualise } from '../../../src/core/finance/annual.js';
import { storedEnergyUsdPerYear } from '../../../src/core/finance/stored-energy.js';
import { solveBound } from '../../../src/core/planning/foresight.js';
import { sizeWithForesight } from '../../../src/core/planning/foresight-sizing.js';
import { finished, seriesOf, syntheticDays } from '../../support/market.js';
import { foresightOf, openSolver } from '../../support/solver.js';
import { tradingPlantOf } from '../../support/traders.js';

const { solve } = await openSolver();
const boundOf = (plant, series) =>
  finished(solveBound(foresightOf(plant, series), plant.design, solve)).period;
const withRealTime = (rows) => ({
  ...seriesOf(rows),
  energyRt: Float64Array.from(rows, ({ energyRt }) => energyRt),
});
const NO_CALLS = { regUpHoursPerHour: 0, regDownHoursPerHour: 0, contingenciesPerWeek: 0 };

it('sells energy at real-time prices, and has no day-ahead gain', () => {
  const series = withRealTime([
    { pv: 1, energy: 900, energyRt: -5 },
    { pv: 0.5, energy: -900, energyRt: 30 },
  ]);
  expect(boundOf(tradingPlantOf('10/0/0'), series)).toMatchObject({
    operating: expect.closeTo(150, 6),
    dayAheadGain: 0,
  });
});

it.each([
  [true, 10],
  [false, 2],
])('fits regulation down above the import limit when dayAheadEnergy is %s', (dayAheadEnergy, downMw) => {
  const plant = tradingPlantOf('10/0/0', {
    connection: { importLimitMw: 2 },
    market: { dayAheadEnergy },
    activation: NO_CALLS,
  });
  expect(boundOf(plant, withRealTime([{ pv: 1, regDown: 7, energyRt: 30 }])).ancillary).toBeCloseTo(
    7 * downMw,
    6,
  );
});

it('sizes on real-time prices', () => {
  const series = syntheticDays(2);
  const plant = tradingPlantOf('0/0/0');
  const sizedOn = (each) => finished(sizeWithForesight(foresightOf(plant, each), solve));
  const { design, period, netProfitCeiling } = sizedOn(series);
  expect(sizedOn({ ...series, energy: series.energy.map(() => 0) }).design).toEqual(design);
  expect(annualise(design, plant.scenario, period.operating, 48).netProfit / netProfitCeiling).toBeCloseTo(
    1,
    3,
  );
});

it('names the column that is missing', () => {
  expect(() => boundOf(tradingPlantOf('10/0/0'), seriesOf([{ pv: 1 }]))).toThrow(/energy_rt/);
});

it('values a change in stored energy at real-time prices', () => {
  const series = withRealTime([{ energy: 900, energyRt: 10 }]);
  expect(storedEnergyUsdPerYear(1, tradingPlantOf('0/1/1').scenario, series)).toBeCloseTo(
    0.95 * 10 * 8760,
    6,
  );
});
