import * as Effect from 'effect/Effect';
import { DEFAULT_LEARNER } from '../core/learning/learners.js';
import { physical } from '../core/market/rules/rule-sets.js';
import type { Design } from '../core/plant/design.js';
import {
  COMPARISON_FORMAT_VERSION,
  type Comparison,
  type CouplingGroup,
} from '../core/results/comparison.js';
import { defaultScenario } from '../core/scenario/scenario.js';
import { NO_SOURCE } from '../core/validation/checked.js';
import type { InputError, SunstackError } from '../core/validation/errors.js';
import { badInput, runFailure, validated } from '../effects/failures.js';
import type { Files } from '../effects/files/files.js';
import type { OnnxRuntime } from '../effects/onnx/runtime.js';
import { runningBuild, versions } from '../effects/package.js';
import type { Progress } from '../effects/progress.js';
import type { Solver } from '../effects/solver.js';
import { bound } from './bound.js';
import { withoutDateRange } from './shared/options/data-options.js';
import { resolveMarket, type ScenarioOptions } from './shared/options/market-options.js';
import { resolveDesign } from './shared/options/run-options.js';
import type { LearnerOptions } from './shared/options/training-options.js';
import { claimStudyFolder } from './shared/studies/claim.js';
import { dataFilesOf, type Job } from './shared/studies/job.js';
import { readPlannedData } from './shared/studies/job-inputs.js';
import { jobMakerFor, type DataChoice } from './shared/studies/plan-jobs.js';
import { readGroup } from './shared/studies/read-group.js';
import { runJobs, type JobOptions, type JobServices } from './shared/studies/run-jobs.js';
import { seedsSchema } from './shared/studies/study-schema.js';
import { writeSummary } from './shared/studies/summary.js';
const DEFAULT_SEEDS = 3;
const DEFAULT_OVERSIZING = [1, 1.5, 2];
const MAX_OVERSIZING = 10;

export interface CompareOptions
  extends JobOptions, DataChoice, LearnerOptions, Omit<ScenarioOptions, 'coupling'> {
  readonly design: string | Design;
  /** A count, or a list. */
  readonly seeds?: number | readonly number[];
  /** Array sizes to sweep, as multiples of the export limit. Each is trained on the first seed. */
  readonly oversizing?: readonly number[];
}

/** Hybrid against co-located, each with policies trained for it. */
export const compare = (
  options: CompareOptions,
): Effect.Effect<Comparison, SunstackError, JobServices | OnnxRuntime | Solver> =>
  Effect.gen(function* () {
    const {
      out,
      data,
      test = [],
      from,
      to,
      oversizing = DEFAULT_OVERSIZING,
      learner = DEFAULT_LEARNER,
    } = options;
    const market = yield* resolveMarket(options, defaultScenario);
    const { scenario, rules } = market;
    yield* claimStudyFolder(out, 'compare');
    const makeJob = yield* jobMakerFor(options);

    if (!oversizing.every((ratio) => ratio >= 0 && ratio <= MAX_OVERSIZING))
      return yield* badInput(`--oversizing must be ratios from 0 to ${MAX_OVERSIZING}`);
    const seeds = yield* validated(NO_SOURCE, seedsSchema.check(options.seeds ?? DEFAULT_SEEDS, '--seeds'));
    const given = yield* resolveDesign(options.design);

    const pairAt = (
      design: Design,
      some: readonly number[],
    ): Effect.Effect<{ design: Design; jobs: Job[][] }, InputError> =>
      Effect.forEach(['hybrid', 'co-located'] as const, (coupling) => {
        const coupled = { ...market, scenario: { ...scenario, coupling } };
        return Effect.forEach(some, (seed) =>
          makeJob(`${coupling}-pv-${design.pvMw}`, coupled, design, options, seed),
        );
      }).pipe(Effect.map((jobs) => ({ design, jobs })));
    const oversized = oversizing.map((ratio) => ({
      ...given,
      pvMw: Number((ratio * scenario.connection.exportLimitMw).toPrecision(10)),
    }));
    const pairs = yield* Effect.all([
      pairAt(given, seeds),
      ...oversized.map((design) => pairAt(design, seeds.slice(0, 1))),
    ]);

    const [failure] = yield* runJobs(
      pairs.flatMap(({ jobs }) => jobs.flat()),
      options,
    );
    if (failure !== undefined)
      yield* runFailure(`${failure.job} failed: ${failure.reason}. Finished jobs are kept for a rerun.`);

    const sideOf = (
      design: Design,
      jobs: readonly Job[],
    ): Effect.Effect<CouplingGroup, SunstackError, Files | OnnxRuntime | Progress | Solver> =>
      Effect.gen(function* () {
        const group = yield* readGroup(out, jobs);
        if (rules !== physical) return group;
        for (const [path, hash] of dataFilesOf(jobs[0])) yield* readPlannedData(path, hash);
        const plant = { design, set: [jobs[0].spec.scenario], ...withoutDateRange(options) };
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
