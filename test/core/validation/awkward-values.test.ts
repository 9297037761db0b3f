import { expect, it } from 'vitest';
import { checkDesign, parseDesign } from '../../../src/core/plant/design.js';
import { parseDesignGrid } from '../../../src/core/plant/design-grid.js';
import { defaultScenario, deriveScenario } from '../../../src/core/scenario/scenario.js';
import { checkObservation } from '../../../src/core/series/observations.js';
import { problemsOf } from '../../support/market.js';

// A YAML alias can make a circle.
const circular = {};
Object.assign(circular, { circular });

it.each([
  ['a list', JSON.parse('['.repeat(20_000) + ']'.repeat(20_000))],
  ['an object', circular],
  ['an object', Object.create(null)],
  ['an object', { toString: 1 }],
  ['a BigInt', 1n],
  [`"${'5'.repeat(60)}…"`, '5'.repeat(1e6)],
])('every checker refuses %s, and says so in a few words (%#)', (words, value) => {
  expect(problemsOf(deriveScenario(defaultScenario, { battery: { minSoc: value } }))).toEqual([
    `battery.minSoc must be a number from 0 to 1, not ${words}`,
  ]);
  expect(problemsOf(checkDesign({ pvMw: value, batteryMw: 1, batteryMwh: 1 }))).toEqual([
    `PV MW must be a number from 0 to 1000000, not ${words}`,
  ]);
  expect(() => checkObservation('row', { pv: value })).toThrow(
    `row.pv must be a number from 0 to 1.5, not ${words}`,
  );
});

it('names ten unknown settings in a group and counts the rest, beside its other problems', () => {
  const unknown = Object.fromEntries(Array.from({ length: 20_000 }, (_, index) => [`key${index}`, 1]));
  const problems = problemsOf(deriveScenario(defaultScenario, { battery: { ...unknown, minSoc: 2 } }));
  expect(problems).toHaveLength(12);
  expect(problems.slice(-2)).toEqual([
    'battery.minSoc must be a number from 0 to 1, not 2',
    'and 19990 more unknown in battery',
  ]);
});

it('does not echo the whole of a long name or design', () => {
  const long = 'x'.repeat(100_000);
  for (const checked of [
    deriveScenario(defaultScenario, { [long]: circular }),
    parseDesign(long),
    parseDesignGrid(long),
  ])
    expect(problemsOf(checked).map(({ length }) => length < 250)).toEqual([true]);
});
