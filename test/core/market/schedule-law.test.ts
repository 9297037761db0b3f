import { expect, it } from 'vitest';
import { startDay } from '../../../src/core/market/schedule-law.js';
import { plantOf } from '../../support/market.js';
import { commitmentOf, TWO_SETTLEMENT } from '../../support/traded-case.js';

/** A battery of 5 MW / 20 MWh holds 16 MWh between its limits. That gives 15.2 MWh, and takes 16.84. */
function breachesByHour(hours, { design = '10/5/20', market = {}, ...rest } = {}) {
  const nextHour = startDay(plantOf(design, { ...rest, market: { ...TWO_SETTLEMENT, ...market } }), 1e-10);
  return hours.map((hour) => nextHour(commitmentOf(typeof hour === 'number' ? { energyMw: hour } : hour))[0]);
}

const firstBroken = (...inputs) => breachesByHour(...inputs).findIndex((clause) => clause !== undefined);

it('lets a day sell one full battery and no more, and says how much was left', () => {
  expect(firstBroken([5, 5, 5, 0.2])).toBe(-1);
  expect(breachesByHour([5, 5, 5, 0.21])[3]).toMatchObject({ left: 0.21, right: expect.closeTo(0.2, 6) });
});

it('lets it buy one empty battery and no more', () => {
  expect(firstBroken([-5, -5, -5, -1.84])).toBe(-1);
  expect(breachesByHour([-5, -5, -5, -1.85])[3]).toMatchObject({
    left: expect.closeTo(-1.8421, 4),
    right: -1.85,
  });
});

it('counts the losses of a round trip', () => {
  expect(firstBroken([5, 5, 5, 0.2, -4, 3.61])).toBe(-1);
  expect(firstBroken([5, 5, 5, 0.2, -4, 3.62])).toBe(5);
});

it('lets sunshine be curtailed, or stored for later', () => {
  const sun = { pvForecast: 1 };
  expect(firstBroken(Array(24).fill(sun))).toBe(-1);
  expect(firstBroken([5, 5, 5, 0.2, sun, 4.5])).toBe(-1);
  expect(firstBroken([5, 5, 5, 0.2, sun, 4.6])).toBe(5);
});

it('lets a hybrid store what a co-located inverter clips', () => {
  const day = [5, 5, 5, 0.2, { pvForecast: 1, energyMw: 10 }, 4];
  expect(firstBroken(day, { design: '15/5/20' })).toBe(-1);
  expect(firstBroken(day, { design: '15/5/20', coupling: 'co-located' })).toBe(5);
});

it('holds back the energy that reserve needs', () => {
  expect(firstBroken([5, 5, 5, { reserveMw: 0.4 }])).toBe(-1);
  expect(breachesByHour([5, 5, 5, { reserveMw: 0.5 }])[3].statement).toContain('no run');
});

it('counts the energy that regulating down brings in, up to its mean', () => {
  const day = (energyMw) => [5, 5, 5, 0.2, { regDownMw: 4 }, energyMw];
  expect([firstBroken(day(0.45)), firstBroken(day(0.46))]).toEqual([-1, 5]);
});

it('lets the run buy and sell as it likes when no energy is committed', () => {
  // Regulating down from the array needs it to run, which the battery cannot absorb all day.
  const day = Array(24).fill({ pvForecast: 1, regDownMw: 10 });
  expect(firstBroken(day, { market: { dayAheadEnergy: false } })).toBe(-1);
  expect(firstBroken(day)).toBeGreaterThanOrEqual(0);
  expect(firstBroken([{ regUpMw: 5.1 }], { market: { dayAheadEnergy: false } })).toBe(0);
});
