import { expect, it } from 'vitest';
import { windowSizesOf } from '../../../src/core/learning/pathwise/windows.js';
import { defaultTraining, defaultTrainingFor } from '../../../src/core/learning/settings.js';
import { syntheticDays } from '../../support/market.js';

const solar = { pvMw: 15, batteryMw: 10, batteryMwh: 20 };

const sizesAt = (stepMinutes: number, update: number, changes = {}) => {
  const settings = defaultTrainingFor(8760, stepMinutes / 60, solar);
  const changed = { ...settings, pathwise: { ...settings.pathwise, ...changes } };
  return windowSizesOf(changed, syntheticDays(1, { stepMinutes }), update);
};

it('a year of hourly data takes the plain defaults', () =>
  expect(defaultTrainingFor(8760, 1, solar)).toEqual(defaultTraining));

it.each([
  [60, 16, 32],
  [15, 16, 128],
  [5, 16, 384],
])('at steps of %d minutes, the last update plays %d windows of %d steps', (minutes, count, steps) =>
  expect(sizesAt(minutes, 2999)).toEqual({ count, steps }),
);

it('short data plays more windows in each update', () =>
  expect([168, 2189, 2190].map((hours) => defaultTrainingFor(hours, 1, solar).pathwise.windows)).toEqual([
    24, 24, 16,
  ]));

it('short data keeps them all at the finest step', () =>
  expect(
    windowSizesOf(defaultTrainingFor(168, 5 / 60, solar), syntheticDays(1, { stepMinutes: 5 }), 2999).count,
  ).toBe(24));

it('sub-hourly training starts on short windows, as many steps in all', () => {
  expect([0, 899, 900].map((update) => sizesAt(5, update))).toEqual([
    { count: 128, steps: 48 },
    { count: 128, steps: 48 },
    { count: 16, steps: 384 },
  ]);
  expect(sizesAt(60, 0)).toEqual(sizesAt(60, 2999));
});

it('a plant that is mostly battery keeps them for longer, but has none on hourly data', () =>
  expect(
    [0.25, 1].map((hours) => defaultTrainingFor(8760, hours, { ...solar, pvMw: 2 }).pathwise.shortShare),
  ).toEqual([0.6, 0]));

it('a short window is never the longer', () =>
  expect(sizesAt(5, 0, { windowHours: 2 })).toEqual({ count: 16, steps: 24 }));
