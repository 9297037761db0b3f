import { range } from '../math/lists.js';
import type { Design } from '../plant/design.js';
import type { Scenario } from '../scenario/scenario.js';

/** The plant in a year of the project, counted from 1. A part is new again when it is replaced. */
export function fadedDesign(design: Design, { costs, finance }: Scenario, year: number): Design {
  const left = (fadePerYear: number, lifeYears: number): number =>
    (1 - fadePerYear) ** ((year - 1) % lifeYears);
  return {
    ...design,
    pvMw: design.pvMw * left(finance.pvFadePerYear, costs.pvLifeYears),
    batteryMwh: design.batteryMwh * left(finance.batteryFadePerYear, costs.batteryLifeYears),
  };
}

/**
 * The share of its operating revenue that a faded plant keeps. It is measured on the bound, with each part in turn at
 * its most faded, and taken in a straight line between. It thus belongs to the plant and the market, and so cannot
 * change the order of two policies. When nothing fades, the bound is not asked.
 */
export function* revenueShareAfterFade<Pause>(
  design: Design,
  scenario: Scenario,
  boundUsdOf: (design: Design) => Generator<Pause, number>,
): Generator<Pause, (faded: Design) => number> {
  const years = range(scenario.finance.projectLifeYears, 1).map((year) =>
    fadedDesign(design, scenario, year),
  );
  const losses: ((faded: Design) => number)[] = [];
  let wholeUsd: number | undefined;
  for (const part of ['pvMw', 'batteryMwh'] as const) {
    const least = Math.min(...years.map((faded) => faded[part]));
    if (least === design[part]) continue;
    wholeUsd ??= yield* boundUsdOf(design);
    const mostLost = wholeUsd > 0 ? 1 - (yield* boundUsdOf({ ...design, [part]: least })) / wholeUsd : 0;
    losses.push((faded) => (mostLost * (design[part] - faded[part])) / (design[part] - least));
  }
  return (faded) => losses.reduce((share, lossAt) => share * (1 - lossAt(faded)), 1);
}
