import type { Annual } from '../finance/annual.js';
import type { CurvePoint } from '../learning/training/history.js';
import type { Money } from '../market/money.js';
import { spreadOf, type Spread } from '../math/statistics.js';
import { DESIGN_PARTS, type Design, type DesignPart } from '../plant/design.js';
import { NO_FLOWS, type EnergyFlows } from '../simulation/energy-flows.js';
import type { DataResult } from './data-result.js';
import type { Result } from './result.js';

type Spreads<T> = Readonly<Record<keyof T, Spread>>;

export interface GroupResult extends Pick<
  DataResult,
  'data' | 'seenInTraining' | 'seenShare' | 'synthetic' | 'hours'
> {
  readonly period: Spreads<Money>;
  readonly annual: Spreads<Annual>;
  readonly flows: Spreads<EnergyFlows>;
  readonly constantNetProfit: Spread;
  /** Yearly net profit less the best solar-only plant's. Present when the design was chosen. */
  readonly batteryGain?: Spread;
}

export interface SeedRun {
  readonly seed: number;
  /** The run folder, within the study's. */
  readonly folder: string;
  readonly design: Design;
  /** One for each data file. */
  readonly annualNetProfit: readonly number[];
  readonly curve: readonly CurvePoint[];
}

/** Runs that differ only in their seed. Every figure is the median and range over all of them. */
export interface Group {
  readonly design: Readonly<Record<DesignPart, Spread>>;
  readonly results: readonly GroupResult[];
  readonly runs: readonly SeedRun[];
}

const spreadsOf = <T extends object>(
  records: readonly T[],
  keys: readonly (keyof T)[] = Object.keys(records[0]) as (keyof T)[],
): Spreads<T> =>
  Object.fromEntries(
    keys.map((key) => [key, spreadOf(records.map((record) => record[key] as number))]),
  ) as Spreads<T>;

export function groupOf(runs: readonly (Result & Pick<SeedRun, 'folder' | 'curve'>)[]): Group {
  return {
    design: spreadsOf(
      runs.map(({ design }) => design),
      DESIGN_PARTS,
    ),
    results: runs[0].results.map(
      ({ data, seenInTraining, seenShare, synthetic, hours, solarOnly }, index) => {
        const bySeed = runs.map(({ results }) => results[index]);
        return {
          data,
          seenInTraining,
          seenShare,
          synthetic,
          hours,
          period: spreadsOf(bySeed.map(({ period }) => period)),
          annual: spreadsOf(bySeed.map(({ annual }) => annual)),
          flows: spreadsOf(bySeed.map(({ flows = NO_FLOWS }) => flows)),
          constantNetProfit: spreadOf(bySeed.map(({ constant }) => constant?.annual.netProfit ?? NaN)),
          batteryGain: solarOnly && spreadOf(bySeed.map((each) => each.solarOnly?.batteryGain ?? NaN)),
        };
      },
    ),
    runs: runs.map(({ seed, folder, design, results, curve }) => ({
      seed,
      folder,
      design,
      annualNetProfit: results.map(({ annual }) => annual.netProfit),
      curve,
    })),
  };
}
