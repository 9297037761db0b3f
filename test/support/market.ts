import fc from 'fast-check';
import * as E from 'fp-ts/lib/Either.js';
import { expect } from 'vitest';
import { actionAt } from '../../src/core/market/action.js';
import { breachesOf } from '../../src/core/market/laws.js';
import { parseDesign } from '../../src/core/plant/design.js';
import { defaultScenario, deriveScenario } from '../../src/core/scenario/scenario.js';
import { syntheticYear } from '../../src/core/series/synthetic.js';
import { playInterval } from '../../src/core/simulation/step.js';
import { arbitraryPrices } from '../../src/testing/arbitraries.js';

export function valueOf<T>(checked: E.Either<readonly string[], T>): T {
  if (E.isLeft(checked)) throw new Error(checked.left.join('; '));
  return checked.right;
}

export const problemsOf = (checked: E.Either<readonly string[], unknown>) =>
  E.isLeft(checked) ? checked.left : [];

export const scenarioWith = (overrides = {}) => valueOf(deriveScenario(defaultScenario, overrides));

export const plantOf = (design: string, overrides = {}, stepHours = 1) => ({
  design: valueOf(parseDesign(design)),
  scenario: scenarioWith(overrides),
  stepHours,
});

export const actionOf = (parts = {}) => ({ ...actionAt([1, 0, 0, 0, 1, 1, 0], 0), ...parts });

/** One interval with Table 1's parameters, energy at $50, services at $5 and no activation, unless told otherwise. */
export const caseOf = ({
  design = '10/5/20',
  scenario = {},
  stepHours = 1,
  soc = 0.5,
  forecast = 0,
  pv = 0,
  action = {},
  prices = {},
  hours = {},
}) => ({
  plant: plantOf(design, scenario, stepHours),
  decision: { soc, pvForecast: forecast, action: actionOf(action) },
  outcome: {
    pv,
    prices: { energy: 50, reserve: 5, regUp: 5, regDown: 5, ...prices },
    activationHours: { reserve: 0, regUp: 0, regDown: 0, ...hours },
  },
});

export const syntheticDays = (days: number, options = {}) =>
  syntheticYear({ market: 'california', year: 2030, seed: 1, stepMinutes: 60, days, ...options });

export const seriesOf = (rows, stepMinutes = 60) => ({
  startMs: Date.UTC(2030, 0, 1),
  stepMinutes,
  utcOffsetMinutes: new Int16Array(rows.length),
  ...Object.fromEntries(
    ['pv', 'energy', 'reserve', 'regUp', 'regDown'].map((name) => [
      name,
      Float64Array.from(rows, (row) => row[name] ?? 0),
    ]),
  ),
});

export const arbitraryRows = (minLength: number, maxLength: number) =>
  fc.array(
    fc
      .tuple(fc.integer({ min: -50, max: 110 }), arbitraryPrices)
      .map(([percent, prices]) => ({ pv: Math.max(0, percent) / 100, ...prices })),
    { minLength, maxLength, size: 'max' },
  );

/** The same series up to `row`, and quite another from there on. */
export const changedFrom = (series, row: number) => ({
  ...series,
  ...Object.fromEntries(
    ['pv', 'energy', 'reserve', 'regUp', 'regDown'].map((name) => [
      name,
      series[name].map((value, at) =>
        at < row ? value : name === 'pv' ? (value + 0.37) % 1 : 91 - 2 * value,
      ),
    ]),
  ),
});

/** Plays `caseOf(input)`, and gives every figure of the interval at the top level. */
export function playedFlat(rules, input) {
  const { plant, decision, outcome } = caseOf(input);
  const interval = playInterval(rules, plant, decision, outcome);
  const { bids, dispatch, money, socEnd } = interval;
  return {
    ...bids,
    ...dispatch,
    ...money,
    socEnd,
    broken: breachesOf(plant, interval).map(({ law }) => law),
  };
}

export const near = (figures, decimals = 8) =>
  Object.fromEntries(Object.entries(figures).map(([name, value]) => [name, expect.closeTo(value, decimals)]));

/** What a generator returns at its end. */
export function finished(work) {
  for (;;) {
    const next = work.next();
    if (next.done) return next.value;
  }
}
