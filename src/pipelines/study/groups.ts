import * as Effect from 'effect/Effect';
import { DESIGN_PARTS, type Design, type DesignPart } from '../../core/design.js';
import { NO_FLOWS, type EnergyFlows } from '../../core/energy-flows.js';
import type { Annual } from '../../core/economics.js';
import type { Money } from '../../core/money.js';
import { spreadOf, type Spread } from '../../core/statistics.js';
import type { SunstackError } from '../../effects/errors.js';
import type { Files } from '../../effects/files.js';
import type { CurvePoint } from '../learning/lesson.js';
import type { DataResult } from '../result.js';
import { readHistory, readResult } from '../run-folder.js';
import { jobFolder, type Job } from './job.js';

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

export const groupOf = (out: string, jobs: readonly Job[]): Effect.Effect<Group, SunstackError, Files> =>
  Effect.gen(function* () {
    const runs = yield* Effect.forEach(jobs, (job) => readResult(jobFolder(out, job)));
    const histories = yield* Effect.forEach(jobs, (job) => readHistory(jobFolder(out, job)));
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
      runs: runs.map(({ seed, design, results }, index) => ({
        seed,
        folder: `jobs/${jobs[index].id}`,
        design,
        annualNetProfit: results.map(({ annual }) => annual.netProfit),
        curve: histories[index].actor,
      })),
    };
  });
