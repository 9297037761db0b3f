import { annualise } from '../finance/annual.js';
import { capacityUsdPerMwYear } from '../finance/capacity.js';
import { capexUsdPerYear, operatingCostsUsdPerYear } from '../finance/costs.js';
import { DESIGN_PARTS, designFrom, type Design } from '../plant/design.js';
import { buildable, ordinaryDesign, sizingLimits } from '../plant/sizing-limits.js';
import type { Scenario } from '../scenario/scenario.js';
import { hoursOf } from '../series/series.js';
import { HOURS_PER_YEAR } from '../series/time.js';
import { solveBound, type BoundEarnings, type Foresight } from './foresight.js';
import { addColumn, addRow, newProgramme, type Solve, type Term } from './programme.js';

/** A plane that lies on or above the yearly operating revenue of every design. */
interface Cut {
  readonly at: Design;
  readonly usd: number;
  readonly slopes: Design;
}

/** The design with the most net profit if revenue were as high as all the cuts allow. */
function bestUnderCuts(
  cuts: readonly Cut[],
  scenario: Scenario,
  solve: Solve,
): { design: Design; netProfit: number } {
  const programme = newProgramme();
  const limits = sizingLimits(scenario);
  const columns = designFrom((part) => {
    const one = designFrom((each) => Number(each === part));
    return addColumn(
      programme,
      -capexUsdPerYear(one, scenario) - operatingCostsUsdPerYear(one, scenario),
      0,
      limits[part],
    );
  });
  const revenue = addColumn(programme, 1, -Infinity);
  const firm = addColumn(programme, capacityUsdPerMwYear(scenario), 0, scenario.connection.exportLimitMw);
  const firmPv: Term[] = [
    [firm, 1],
    [columns.pvMw, -scenario.capacity.pvFirmFraction],
  ];
  addRow(programme, [...firmPv, [columns.batteryMw, -1]], 0);
  addRow(programme, [...firmPv, [columns.batteryMwh, -1 / scenario.capacity.durationHours]], 0);
  for (const { at, usd, slopes } of cuts) {
    const intercept = DESIGN_PARTS.reduce((rest, part) => rest - slopes[part] * at[part], usd);
    addRow(
      programme,
      [[revenue, 1], ...DESIGN_PARTS.map((part): Term => [columns[part], -slopes[part]])],
      intercept,
    );
  }
  const { values, objective } = solve(programme, `${cuts.length} cuts`);
  return {
    design: designFrom((part) => Math.max(0, Number(values[columns[part]].toFixed(6)))),
    netProfit: objective,
  };
}

export interface SizedBound extends BoundEarnings {
  readonly design: Design;
  /** No design within the sizing limits has a yearly net profit above this. */
  readonly netProfitCeiling: number;
}

/** The search ends when the best design is this close to the ceiling, as a share of yearly revenue. */
const GAP = 1e-5;
const MAX_ROUNDS = 100;
export const USUAL_SIZING_ROUNDS = 30;

/**
 * Sizes with the future known, by cutting planes: revenue is concave in the design, so each design that is
 * tried bounds all the others. It is many times faster than one programme with the design free.
 */
export function* sizeWithForesight(foresight: Foresight, solve: Solve): Generator<number, SizedBound> {
  const { scenario, series } = foresight;
  const perYear = HOURS_PER_YEAR / hoursOf(series);
  const cuts: Cut[] = [];
  let design = buildable(ordinaryDesign(scenario), scenario);
  let best: { design: Design; bound: BoundEarnings; netProfit: number } | undefined;
  for (;;) {
    const bound = yield* solveBound(foresight, design, solve);
    const { operating, capacity, netProfit } = annualise(
      design,
      scenario,
      bound.period.operating,
      hoursOf(series),
    );
    if (best === undefined || netProfit > best.netProfit) best = { design, bound, netProfit };
    cuts.push({ at: design, usd: operating, slopes: designFrom((part) => perYear * bound.slopes[part]) });

    const next = bestUnderCuts(cuts, scenario, solve);
    if (
      next.netProfit - best.netProfit <= GAP * (1 + Math.abs(operating) + capacity) ||
      cuts.length === MAX_ROUNDS
    ) {
      return {
        ...best.bound,
        design: best.design,
        netProfitCeiling: Math.max(next.netProfit, best.netProfit),
      };
    }
    design = next.design;
  }
}
