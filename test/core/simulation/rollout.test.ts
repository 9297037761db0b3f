import fc from 'fast-check';
import { expect, it } from 'vitest';
import { persistenceForecasts } from '../../../src/core/forecasting/persistence.js';
import { ACTION_PARTS } from '../../../src/core/market/action.js';
import { activationsOf } from '../../../src/core/market/activation.js';
import { outcomeAt } from '../../../src/core/market/interval.js';
import { sumMoney } from '../../../src/core/market/money.js';
import { physical, published } from '../../../src/core/market/rules/rule-sets.js';
import { constantController } from '../../../src/core/rivals/constant.js';
import { lengthOf } from '../../../src/core/series/series.js';
import { batchOfDesigns, startBatch } from '../../../src/core/simulation/batch.js';
import { rollOut } from '../../../src/core/simulation/public-rollout.js';
import { startRollout } from '../../../src/core/simulation/rollout.js';
import { playSeries } from '../../../src/core/simulation/single-plant.js';
import { decisionOf, playInterval } from '../../../src/core/simulation/step.js';
import {
  arbitraryAction,
  arbitraryDesign,
  arbitraryPlant,
  arbitraryScenario,
} from '../../../src/testing/arbitraries.js';
import { actionOf, arbitraryRows, plantOf, seriesOf, syntheticDays } from '../../support/market.js';

const means = (plant) => activationsOf(plant.scenario, plant.stepHours);
const pathThrough = (series, plant, first = 0) => ({
  series,
  rowAt: (step) => first + step,
  activationHoursAt: means(plant),
});

/** Every interval of each plant, and the rollout as it ended. */
function played(rules, entries, steps, decide) {
  const rollout = startRollout(rules, entries);
  const intervals = entries.map(() => []);
  for (let step = 0; step < steps; step++)
    rollout.advance(decide, (index, _row, interval) => intervals[index].push(interval));
  return { intervals, states: entries.map((_, index) => rollout.stateOf(index)) };
}

const arbitraryPlants = fc.array(fc.tuple(arbitraryPlant(), arbitraryAction), { minLength: 1, maxLength: 4 });

it('plants side by side do just what each does alone, one step after another', () => {
  fc.assert(
    fc.property(
      fc.constantFrom(physical, published),
      arbitraryPlants,
      arbitraryRows(1, 12),
      (rules, plants, rows) => {
        const series = seriesOf(rows);
        const entries = plants.map(([plant]) => ({ plant, path: pathThrough(series, plant) }));
        const { intervals } = played(rules, entries, rows.length, (index, _row, state) =>
          decisionOf(state, 0.4, plants[index][1]),
        );
        plants.forEach(([plant, action], index) => {
          let soc = plant.scenario.battery.initialSoc;
          const alone = rows.map((_, row) => {
            const interval = playInterval(
              rules,
              plant,
              { soc, pvForecast: 0.4, action },
              outcomeAt(series, row, means(plant)(row)),
            );
            soc = interval.socEnd;
            return interval;
          });
          expect(intervals[index]).toEqual(alone);
        });
      },
    ),
  );
});

it('a batch earns exactly what single rollouts do, with the same draws of the activations', () => {
  const series = syntheticDays(2);
  const steps = lengthOf(series);
  fc.assert(
    fc.property(
      arbitraryScenario,
      fc.array(arbitraryDesign, { minLength: 1, maxLength: 3 }),
      arbitraryAction,
      fc.nat(),
      (scenario, designs, action, activationSeed) => {
        const batch = { ...batchOfDesigns(scenario, designs, steps), paths: [{ activationSeed }] };
        const { advance, totals } = startBatch(physical, batch, series, persistenceForecasts(series));
        const actions = Float64Array.from(designs.flatMap(() => ACTION_PARTS.map((part) => action[part])));
        for (let step = 0; step < steps; step++) advance(actions);
        const alone = designs.map((design) => {
          const activations = activationsOf(scenario, 1, activationSeed);
          const intervals = playSeries(
            physical,
            { design, scenario, stepHours: 1 },
            series,
            constantController(series, action),
            activations,
          );
          return sumMoney([...intervals].map(({ money }) => money));
        });
        expect(totals()).toEqual(alone);
      },
    ),
    { numRuns: 30 },
  );
});

it('a plant waits, unchanged, while its path lies outside the series', () => {
  const [series, plant] = [seriesOf([{ energy: 10 }, { energy: 20 }]), plantOf('0/1/10')];
  const entries = [-2, 1].map((first) => ({ plant, path: pathThrough(series, plant, first) }));
  const { intervals, states } = played(physical, entries, 3, (_index, _row, state) =>
    decisionOf(state, 0, actionOf()),
  );
  expect(
    intervals.map((own) => own.map(({ outcome, decision }) => [outcome.prices.energy, decision.soc])),
  ).toEqual([[[10, 0.5]], [[20, 0.5]]]);
  expect(states.map(({ soc }) => soc)).toEqual(intervals.map(([{ socEnd }]) => socEnd));
});

it('asks a user for the activations of a row and then for its decision, since the two may share a generator', () => {
  const calls = [];
  const decide = (row, soc) => (calls.push(`decide ${row}`), { soc, pvForecast: 0, action: actionOf() });
  const activationHoursAt = (row) => void calls.push(`draw ${row}`);
  expect([
    ...rollOut(physical, plantOf('15/10/20'), seriesOf([{}, {}]), decide, { activationHoursAt }),
  ]).toHaveLength(2);
  expect(calls).toEqual(['draw 0', 'decide 0', 'draw 1', 'decide 1']);
});

it("gives a user's rules the very decision that the user made, with any fields of its own", () => {
  const [series, plant] = [syntheticDays(1), plantOf('15/10/20')];
  const decision = { soc: 0.3, pvForecast: 0, action: actionOf(), desk: 'west' };
  const shown = new Set();
  const rules = { ...physical, allocate: (given, own) => (shown.add(own), physical.allocate(given, own)) };
  const ends = [...rollOut(rules, plant, series, () => decision)].map(({ socEnd }) => socEnd);
  expect([...shown]).toStrictEqual([decision]);
  expect(ends[1]).toBe(ends[0]);
});
