import fc from 'fast-check';
import { expect, it } from 'vitest';
import { deviationMwh, LAW_NAMES, physical, published, totalled } from '../../src/core/index.js';
import { TWO_SETTLEMENT_LAW_NAMES, lawProperty, tradingLawProperty } from '../../src/testing/index.js';
import { findCounterexamples } from '../../src/testing/properties.js';
import { findTradingCounterexamples } from '../../src/testing/trading-properties.js';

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

const withPoints = (change) => amended('offer', ({ points }) => ({ points: change(points) }));

it.each([
  ['a sale of twice the plan', 'schedule', amended('commit', ({ energyMw }) => ({ energyMw: 2 * energyMw }))],
  [
    'energy sold where only services may be',
    'schedule',
    amended('commit', (_, __, ___, { energyMw }) => ({ energyMw })),
  ],
  [
    'a plan that forgets what the battery has already sold',
    'schedule',
    {
      allocate: (plant, decision) =>
        physical.allocate(plant, { ...decision, soc: plant.scenario.battery.maxSoc }),
    },
  ],
  [
    'a curve of too many points',
    'offer',
    withPoints((points) => [...points, ...points.map(() => points.at(-1))]),
  ],
  ['a curve in falling order', 'offer', withPoints((points) => points.toReversed())],
  [
    'a curve that ignores the services',
    'offer',
    amended('offer', (_, plant, decision) => ({
      points: physical.offer(plant, { ...decision, commitment: { reserveMw: 0, regUpMw: 0, regDownMw: 0 } })
        .points,
    })),
  ],
  [
    'a curve that counts on a larger array',
    'offer',
    misled('offer', 'design', ({ pvMw }) => ({ pvMw: 1.1 * pvMw })),
  ],
  ['a curve that overfills the battery', 'offer', misled('offer', 'battery', () => ({ maxSoc: 1 }))],
  [
    'reserve that is always called backed',
    'up deliverable',
    amended('offer', (_, __, { commitment }) => ({ reserveMw: commitment.reserveMw })),
  ],
  [
    'more reserve backed than was sold',
    'up deliverable',
    amended('offer', ({ reserveMw }) => ({ reserveMw: reserveMw + 0.001 })),
  ],
  [
    'a gain with the wrong sign',
    'money',
    amended('settleDayAhead', ({ gainUsd }) => ({ gainUsd: -gainUsd })),
  ],
  [
    'a gain for a whole hour in every step',
    'money',
    { settleDayAhead: (plant, ...rest) => physical.settleDayAhead({ ...plant, stepHours: 1 }, ...rest) },
  ],
  [
    'a reward for what was not backed',
    'money',
    amended('settleDayAhead', ({ penaltyUsd }) => ({ penaltyUsd: -penaltyUsd })),
  ],
])('in the two-settlement market, %s is caught by the %s law', async (_, law, stages) => {
  const property = tradingLawProperty({ ...physical, ...stages }, law);
  const { errorInstance } = await fc.check(property, { numRuns: 500, endOnFailure: true });
  expect(String(errorInstance)).toContain(`The ${law} law needs`);
});

it('catches by the timing law a stage that remembers the prices of an earlier play', async () => {
  let total = 0;
  const rules = {
    ...physical,
    ...amended('settle', (_, __, ___, ____, { prices }) => void (total += Math.abs(prices.energy))),
    ...withPoints((points) => points.map((point) => ({ ...point, usdPerMwh: point.usdPerMwh + total }))),
  };
  const { errorInstance } = await fc.check(tradingLawProperty(rules, 'timing'), { endOnFailure: true });
  expect(String(errorInstance)).toContain('The timing law needs the price of point 1');
});

it('finds no fault in the physical rules, and a shrunk one in a broken offer', async () => {
  const find = (rules) =>
    findTradingCounterexamples(rules, TWO_SETTLEMENT_LAW_NAMES, { stepMinutes: 60 }, 1, 500);
  expect(await find(physical)).toEqual(new Map());
  const found = await find({ ...physical, ...withPoints((points) => points.toReversed()) });
  expect([...found.keys()]).toEqual(['offer']);
  expect(found.get('offer').plant.design).toEqual({ pvMw: 10, batteryMw: 5, batteryMwh: 20 });
});

it('does not let the hour-ahead property pass a law that it never tries', () => {
  expect(() => lawProperty(physical, 'schedule')).toThrow('use tradingLawProperty');
});
