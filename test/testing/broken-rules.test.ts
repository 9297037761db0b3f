import fc from 'fast-check';
import { expect, it } from 'vitest';
import { deviationMwh, LAW_NAMES, physical, published, totalled } from '../../src/core/index.js';
import { lawProperty } from '../../src/testing/index.js';
import { findCounterexamples } from '../../src/testing/properties.js';

/** A stage that is told something untrue about its plant. */
const misled = (stage, group, change) => ({
  [stage]: (plant, ...rest) => {
    const changed =
      group === 'design'
        ? { design: { ...plant.design, ...change(plant.design) } }
        : {
            scenario: {
              ...plant.scenario,
              [group]: { ...plant.scenario[group], ...change(plant.scenario[group]) },
            },
          };
    return physical[stage]({ ...plant, ...changed }, ...rest);
  },
});
const bothMisled = (group, change) => ({
  ...misled('allocate', group, change),
  ...misled('dispatch', group, change),
});
const amended = (stage, change) => ({
  [stage]: (...inputs) => {
    const given = physical[stage](...inputs);
    return { ...given, ...change(given, ...inputs) };
  },
});

it.each([
  ['a dropped charging efficiency', 'storage', misled('store', 'battery', () => ({ chargeEfficiency: 1 }))],
  [
    'a dropped discharging efficiency',
    'up deliverable',
    bothMisled('battery', () => ({ dischargeEfficiency: 1 })),
  ],
  [
    'swapped durations',
    'up deliverable',
    bothMisled('market', (market) => ({
      reserveDurationHours: market.regUpDurationHours,
      regUpDurationHours: market.reserveDurationHours,
    })),
  ],
  [
    'the wrong duration for regulation down',
    'down deliverable',
    bothMisled('market', (market) => ({ regDownDurationHours: market.regUpDurationHours })),
  ],
  ['no converter limit', 'converter', bothMisled('design', () => ({ batteryMw: 1e6 }))],
  [
    'no import limit on bids',
    'bid',
    misled('allocate', 'connection', ({ exportLimitMw }) => ({ importLimitMw: exportLimitMw })),
  ],
  ['an ignored cap on a service', 'bid', misled('allocate', 'market', () => ({ regUpCapMw: null }))],
  ['no lowest state of charge', 'storage', bothMisled('battery', () => ({ minSoc: 0 }))],
  [
    'an hour for every step',
    'storage',
    { store: (plant, ...rest) => physical.store({ ...plant, stepHours: 1 }, ...rest) },
  ],
  [
    'the forecast in place of the sun',
    'balance',
    {
      dispatch: (plant, decision, bids, outcome) =>
        physical.dispatch(plant, decision, bids, { ...outcome, pv: decision.pvForecast }),
    },
  ],
  [
    'a surplus that fills the headroom',
    'interconnection',
    {
      dispatch: (plant, decision, bids, outcome) =>
        physical.dispatch(plant, decision, { ...bids, reserveMw: 0 }, outcome),
    },
  ],
  [
    'activation that costs the battery nothing',
    'activation',
    amended('dispatch', () => ({ activationDischargeMwh: 0 })),
  ],
  [
    'a penalty with the sign of the price',
    'money',
    amended('settle', (money, plant, bids, dispatch, { prices }) =>
      totalled({ ...money, imbalance: prices.energy * Math.abs(deviationMwh(plant, bids, dispatch)) }),
    ),
  ],
  [
    'payment for undelivered service',
    'money',
    {
      settle: (plant, bids, dispatch, outcome) =>
        physical.settle(plant, bids, { ...dispatch, undeliveredDownMw: 0 }, outcome),
    },
  ],
  [
    'a total without degradation',
    'money',
    amended('settle', ({ operating, degradation }) => ({ operating: operating + degradation })),
  ],
  [
    'a division by a battery of 0 MWh',
    'storage',
    { store: (plant, soc, dispatch) => physical.store(plant, soc, dispatch) + 0 / plant.design.batteryMwh },
  ],
])('%s is caught by the %s law', (_, law, stages) => {
  const found = findCounterexamples({ ...physical, ...stages }, LAW_NAMES, {}, 1, 1000);
  expect([...found.keys()]).toContain(law);
});

it('shrinks a counterexample to round numbers and the default scenario', () => {
  const { plant, decision, outcome } = findCounterexamples(
    published,
    ['money'],
    { coupling: 'hybrid' },
    1,
    1000,
  ).get('money');
  const numbers = JSON.stringify([plant.design, decision, outcome]).match(/[\d.]+/g);
  expect(numbers.filter((number) => number.length > 4)).toEqual([]);
  expect(outcome.prices.energy).toBe(-50);
});

it("gives users' own suites a property that names the quantities", () => {
  fc.assert(lawProperty(physical, 'bid'));
  expect(String(fc.check(lawProperty(published, 'bid')).errorInstance)).toMatch(
    /The bid law needs .* but .* > .* \(MW\)/,
  );
});
