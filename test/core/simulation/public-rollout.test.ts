import fc from 'fast-check';
import { expect, it } from 'vitest';
import { annualise } from '../../../src/core/finance/annual.js';
import { MONEY_PARTS, sumMoney } from '../../../src/core/market/money.js';
import { physical, published } from '../../../src/core/market/rules/rule-sets.js';
import { scalePrices, sliceSeries } from '../../../src/core/series/series.js';
import { constantPolicy, rollOut } from '../../../src/core/simulation/public-rollout.js';
import { arbitraryAction, arbitraryPlant } from '../../../src/testing/arbitraries.js';
import { arbitraryRows, changedFrom, seriesOf } from '../../support/market.js';

const anyRules = fc.constantFrom(physical, published);
const seriesFor = (plant, rows) => seriesOf(rows, Math.round(plant.stepHours * 60));
const totalOf = (intervals) => sumMoney([...intervals].map(({ money }) => money));

it('chained rollouts equal one long rollout', () => {
  const actions = fc.array(arbitraryAction, { minLength: 1 });
  fc.assert(
    fc.property(
      anyRules,
      arbitraryPlant(),
      arbitraryRows(2, 40),
      actions,
      fc.nat(),
      (rules, plant, rows, cycle, at) => {
        const series = seriesFor(plant, rows);
        const cut = 1 + (at % (rows.length - 1));
        const decide = (row, soc) => ({
          soc,
          pvForecast: rows[Math.max(row - 1, 0)].pv,
          action: cycle[row % cycle.length],
        });
        const first = [...rollOut(rules, plant, sliceSeries(series, 0, cut), decide)];
        const rest = rollOut(
          rules,
          plant,
          sliceSeries(series, cut, rows.length),
          (row, soc) => decide(row + cut, soc),
          { initialSoc: first[cut - 1].socEnd },
        );
        expect([...first, ...rest]).toEqual([...rollOut(rules, plant, series, decide)]);
      },
    ),
  );
});

it('scaling all prices and costs scales the money', () => {
  const scaledBy = (factor, group, isMoney) =>
    Object.fromEntries(
      Object.entries(group).map(([name, value]) => [name, isMoney(name) ? value * factor : value]),
    );
  const inDollars = (name) => name.includes('Usd');
  fc.assert(
    fc.property(
      anyRules,
      arbitraryPlant(),
      arbitraryRows(1, 30),
      arbitraryAction,
      fc.constantFrom(0.01, 0.7, 3, 1000),
      (rules, plant, rows, action, factor) => {
        const base = {
          ...plant.scenario,
          costs: { ...plant.scenario.costs, discountRate: 0.07, pvOperatingUsdPerKwYear: 20 },
        };
        const scaled = {
          ...base,
          priceScale: scaledBy(factor, base.priceScale, () => true),
          battery: scaledBy(factor, base.battery, inDollars),
          capacity: scaledBy(factor, base.capacity, inDollars),
          costs: scaledBy(factor, base.costs, inDollars),
        };
        const [before, after] = [base, scaled].map((scenario) => {
          const series = scalePrices(seriesFor(plant, rows), scenario);
          const money = totalOf(
            rollOut(rules, { ...plant, scenario }, series, constantPolicy(series, action)),
          );
          return [
            ...MONEY_PARTS.map((part) => money[part]),
            ...Object.values(annualise(plant.design, scenario, money.operating, 8760)),
          ];
        });
        after.forEach((usd, index) => expect(usd / factor).toBeCloseTo(before[index], 5));
      },
    ),
  );
});

it('changing the data from an interval on changes no persistence forecast or bid up to and including it', () => {
  fc.assert(
    fc.property(
      anyRules,
      arbitraryPlant(),
      arbitraryRows(26, 80),
      arbitraryAction,
      fc.nat(),
      (rules, plant, rows, action, at) => {
        const row = at % rows.length;
        const [before, after] = [seriesOf(rows), changedFrom(seriesOf(rows), row)].map((series) =>
          [...rollOut(rules, { ...plant, stepHours: 1 }, series, constantPolicy(series, action))]
            .slice(0, row + 1)
            .map(({ decision, bids }) => [decision, bids]),
        );
        expect(after).toEqual(before);
      },
    ),
  );
});
