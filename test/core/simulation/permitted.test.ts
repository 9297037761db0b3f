import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { breachesOf, constantTrader, physical, rollOut, rollOutTrades } from '../../../src/core/index.js';
import { checkRuleSet, checkTradingStages } from '../../../src/core/simulation/check-rule-set.js';
import { hasDefaultOffer } from '../../../src/core/simulation/permitted.js';
import { arbitraryTradingCase } from '../../../src/testing/index.js';
import { playTradingCase } from '../../../src/testing/trading-properties.js';
import { actionOf, near, plantOf, syntheticDays } from '../../support/market.js';
import { tradedFlat, TWO_SETTLEMENT } from '../../support/traded-case.js';

const numRuns = 200;

const amending = (change) => ({
  ...physical,
  allocate: (plant, decision) => {
    const bids = physical.allocate(plant, decision);
    return { ...bids, ...change(bids) };
  },
});
const noImports = amending(({ energyMw }) => ({ energyMw: Math.max(energyMw, 0) }));
const fullRange = [
  [20, -1],
  [80, 1],
];
const mwOf = ({ offer }) => [offer[0].mw, offer.at(-1).mw];

it('gives our own figures for a copy of our stages, and for rules that have only the first four', () => {
  const { allocate, dispatch, store, settle } = amending(() => ({}));
  fc.assert(
    fc.property(arbitraryTradingCase(), (each) => {
      const ours = playTradingCase(physical, each);
      expect(playTradingCase({ name: 'old', allocate, dispatch, store, settle }, each)).toEqual(ours);
    }),
    { numRuns },
  );
});

describe("a user's allocate", () => {
  it('that forbids imports keeps every point of every curve from buying, and breaks no law', () => {
    fc.assert(
      fc.property(arbitraryTradingCase(), (each) => {
        const interval = playTradingCase(noImports, each);
        expect(interval.offer[0].mw).toBeGreaterThan(-1e-8);
        expect(breachesOf(each.plant, interval)).toEqual([]);
      }),
      { numRuns },
    );
  });

  it('that caps the energy bid caps the curve', () => {
    const capped = amending(({ energyMw }) => ({ energyMw: Math.min(energyMw, 3) }));
    expect(mwOf(tradedFlat(physical, { curve: fullRange }))).toEqual([-5, 5]);
    expect(mwOf(tradedFlat(capped, { curve: fullRange }))).toEqual([-5, 3]);
  });

  it.each([
    ['caps', ({ reserveMw }) => ({ reserveMw: Math.min(reserveMw, 2.5) })],
    ['halves', ({ reserveMw }) => ({ reserveMw: reserveMw / 2 })],
  ])('that %s reserve backs what it allows, and no less', (_, change) => {
    const undelivered = (reserveMw) =>
      tradedFlat(amending(change), { sold: { reserveMw } }).undeliveredReserveMw;
    expect([2, 4].map(undelivered)).toEqual([0, 1.5]);
  });

  it('that keeps a charge in hand keeps it when the sun fails too', () => {
    const careful = {
      ...physical,
      allocate: (plant, decision) => {
        const battery = { ...plant.scenario.battery, minSoc: 0.4 };
        return physical.allocate({ ...plant, scenario: { ...plant.scenario, battery } }, decision);
      },
    };
    const played = tradedFlat(careful, { curve: fullRange, energyRt: 100, forecast: 0.5, pv: 0 });
    expect(played).toMatchObject(near({ energyMw: 6.9, dischargeMw: 1.9, socEnd: 0.4 }));
  });

  it('leaves an offer of their own alone', () => {
    const both = { ...noImports, offer: (plant, decision) => physical.offer(plant, decision) };
    expect(mwOf(tradedFlat(both, { curve: fullRange }))).toEqual([-5, 5]);
  });
});

describe('rollOutTrades', () => {
  const series = syntheticDays(3);
  const plant = plantOf('15/10/20', { market: TWO_SETTLEMENT });
  const play = (rules, given = series) => [
    ...rollOutTrades(rules, plant, given, constantTrader(rules, plant, given, actionOf())),
  ];

  it("asks a user's offer even of a policy that thinks in MW", () => {
    const resting = {
      ...physical,
      offer: (plant, { points, batteryCurve, ...standing }) => {
        expect([points.length, batteryCurve.length]).toEqual([1, 1]);
        return physical.offer(plant, { ...standing, batteryCurve: [{ usdPerMwh: 0, share: 0 }] });
      },
    };
    expect(play(physical)[0].dispatch.dischargeMw).toBeGreaterThan(7);
    expect(play(resting)[0].dispatch.dischargeMw).toBe(0);
  });

  it('and rollOut each refuse what belongs to the other', () => {
    expect(() => play(physical, { ...series, energyRt: undefined })).toThrow('has no energyRt');
    expect(() => rollOutTrades(physical, plantOf('15/10/20'), series, {})).toThrow('use rollOut');
    expect(() => [...rollOut(physical, plant, series, () => ({}))]).toThrow('use rollOutTrades');
  });
});

it.each([
  [{ commit: () => ({ energyMw: 1 }) }, 'commit must give a number for reserveMw, regUpMw, regDownMw'],
  [{ offer: () => ({ reserveMw: 0, regUpMw: 0, regDownMw: 0, points: [] }) }, 'offer must give points'],
  [
    { offer: (plant, decision) => ({ ...physical.offer(plant, decision), points: [[5, 1]] }) },
    'offer must give points',
  ],
  [{ offer: () => undefined.points }, 'offer threw on an ordinary interval'],
  [{ settleDayAhead: () => 0 }, 'settleDayAhead must give a number for gainUsd, penaltyUsd'],
  [{ commit: 3 }, 'commit must be a function, or be left out'],
])('names a new stage that is at fault (%#)', (stages, message) =>
  expect(() => checkTradingStages('mine.mjs', checkRuleSet('mine.mjs', { ...physical, ...stages }))).toThrow(
    `mine.mjs: ${message}`,
  ),
);

it("leaves the new stages' names to rules for the hour-ahead market", () =>
  expect(checkRuleSet('mine.mjs', { ...physical, commit: 'a1b2c3' }).commit).toBe('a1b2c3'));

it("knows another copy of our offer, but not a user's of the same name", async () => {
  const built = await import('../../../dist/core/index.js');
  const offerPhysical = (plant, decision) => physical.offer(plant, decision);
  expect(built.physical.offer).not.toBe(physical.offer);
  expect([built.physical, { ...physical, offer: offerPhysical }].map(hasDefaultOffer)).toEqual([true, false]);
});
