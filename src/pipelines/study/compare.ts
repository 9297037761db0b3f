import * as Effect from 'effect/Effect';
import type { Design } from '../../core/design.js';
import { physical } from '../../core/rules/rule-sets.js';
import { defaultScenario, type Scenario } from '../../core/scenario.js';
import { attempt, InputError, RunError, type SunstackError } from '../../effects/errors.js';
import type { Files } from '../../effects/files.js';
import type { OnnxRuntime } from '../../effects/onnx/runtime.js';
import { runningBuild } from '../../effects/package.js';
import type { Progress } from '../../effects/progress.js';
import type { Solver } from '../../effects/solver.js';
import { bound } from '../bound.js';
import { clockOf, resolveDesign, resolveMarket, type ScenarioOptions } from '../options.js';
import { versions, type Result } from '../result.js';
import { claimStudyFolder } from '../run-folder.js';
import type { LearnerName, LearnerOptions } from '../training-options.js';
import { groupOf, type Group } from './groups.js';
import { readPlannedData } from './job-inputs.js';
import { dataFilesOf, type Job } from './job.js';
import { jobMakerFor, runJobs, type DataChoice, type SpreadOptions } from './jobs.js';
import { seedsFrom } from './study-file.js';
import { writeSummary } from './summary.js';

export const COMPARISON_FORMAT_VERSION = 1;
const DEFAULT_SEEDS = 3;
const DEFAULT_OVERSIZING = [1, 1.5, 2];
const MAX_OVERSIZING = 10;

export interface CompareOptions
  extends SpreadOptions, DataChoice, LearnerOptions, Omit<ScenarioOptions, 'coupling'> {
  readonly design: string | Design;
  /** A count, or a list. */
  readonly seeds?: number | readonly number[];
  /** Array sizes to sweep, as multiples of the export limit. Each is trained on the first seed. */
  readonly oversizing?: readonly number[];
}

export interface Side extends Group {
  /** Operating revenue with perfect foresight on each data file; absent unless the rules are physical. */
  readonly boundOperating?: readonly number[];
}

export interface Pair {
  readonly design: Design;
  readonly hybrid: Side;
  readonly coLocated: Side;
}

export interface Comparison extends Pair {
  readonly formatVersion: number;
  readonly command: 'compare';
  readonly rules: string;
  readonly scenario: Scenario;
  readonly learner: LearnerName;
  readonly seeds: readonly number[];
  readonly oversizing: readonly (Pair & { readonly ratio: number })[];
  readonly versions: Result['versions'];
  /** The build that made every run, as the version and a hash of the code. Version 0.1.0 wrote none. */
  readonly build?: string;
}

/** Hybrid against co-located, each with policies trained for it. */
export const compare = (
  options: CompareOptions,
): Effect.Effect<Comparison, SunstackError, Files | OnnxRuntime | Progress | Solver> =>
  Effect.gen(function* () {
    const { out, data, test = [], from, to, oversizing = DEFAULT_OVERSIZING, learner = 'pathwise' } = options;
    const market = yield* resolveMarket(options, defaultScenario);
    const { scenario, rules } = market;
    yield* claimStudyFolder(out, 'compare');
    const makeJob = yield* jobMakerFor(options);

    const { seeds, pairs } = yield* attempt(() => {
      if (!oversizing.every((ratio) => ratio >= 0 && ratio <= MAX_OVERSIZING))
        throw new InputError(`--oversizing must be ratios from 0 to ${MAX_OVERSIZING}`);
      const all = seedsFrom('--seeds', options.seeds ?? DEFAULT_SEEDS);
      const pairAt = (design: Design, some: readonly number[]): { design: Design; jobs: Job[][] } => ({
        design,
        jobs: (['hybrid', 'co-located'] as const).map((coupling) =>
          some.map((seed) =>
            makeJob(
              `${coupling}-pv-${design.pvMw}`,
              { ...market, scenario: { ...scenario, coupling } },
              design,
              options,
              seed,
            ),
          ),
        ),
      });
      const design = resolveDesign(options.design);
      const swept = oversizing.map((ratio) => ({
        ...design,
        pvMw: Number((ratio * scenario.connection.exportLimitMw).toPrecision(10)),
      }));
      return {
        seeds: all,
        pairs: [pairAt(design, all), ...swept.map((each) => pairAt(each, all.slice(0, 1)))],
      };
    });

    const [failure] = yield* runJobs(
      pairs.flatMap(({ jobs }) => jobs.flat()),
      options,
    );
    if (failure !== undefined)
      yield* Effect.fail(
        new RunError(`${failure.job} failed: ${failure.reason}. Finished jobs are kept for a rerun.`),
      );

    const sideOf = (
      design: Design,
      jobs: readonly Job[],
    ): Effect.Effect<Side, SunstackError, Files | OnnxRuntime | Progress | Solver> =>
      Effect.gen(function* () {
        const group = yield* groupOf(out, jobs);
        if (rules !== physical) return group;
        for (const [path, hash] of dataFilesOf(jobs[0])) yield* readPlannedData(path, hash);
        const plant = { design, set: [jobs[0].spec.scenario], ...clockOf(options) };
        const bounds = yield* Effect.forEach(
          [{ data: [data], from, to }, ...test.map((path) => ({ data: [path] }))],
          (hours) => bound({ ...plant, ...hours }),
        );
        return { ...group, boundOperating: bounds.map(({ results }) => results[0].period.operating) };
      });
    const [main, ...sweep] = yield* Effect.forEach(pairs, ({ design, jobs: [hybrid, coLocated] }) =>
      Effect.all({
        design: Effect.succeed(design),
        hybrid: sideOf(design, hybrid),
        coLocated: sideOf(design, coLocated),
      }),
    );

    const result: Comparison = {
      formatVersion: COMPARISON_FORMAT_VERSION,
      command: 'compare',
      ...main,
      oversizing: sweep.map((pair, index) => ({ ratio: oversizing[index], ...pair })),
      rules: rules.name,
      scenario,
      learner,
      seeds,
      versions: versions(),
      build: runningBuild(),
    };
    yield* writeSummary(out, result);
    return result;
  });
