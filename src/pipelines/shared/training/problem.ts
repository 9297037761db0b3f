import { join } from 'node:path';
import * as Effect from 'effect/Effect';
import type { LearnerName } from '../../../core/learning/learners.js';
import type { TrainingProblem } from '../../../core/learning/problem.js';
import {
  EARLIER_DEFAULTS,
  type TrainingOverrides,
  type TrainingSettings,
} from '../../../core/learning/settings.js';
import type { Design } from '../../../core/plant/design.js';
import type { TrainingPeriod } from '../../../core/seen-hours/training-period.js';
import { scalePrices } from '../../../core/series/series.js';
import type { InputError } from '../../../core/validation/errors.js';
import type { Files } from '../../../effects/files/files.js';
import type { LoadedMarket } from '../../../effects/user-rules/market.js';
import type { DataFile } from '../../../tables/data-file/data-file.js';
import { sha256 } from '../../../tables/hash.js';
import type { DataSource } from '../options/data-options.js';
import { resolveSeed, type RunOptions } from '../options/run-options.js';
import {
  resolveRange,
  resolveRisk,
  resolveSettings,
  type DesignOptions,
  type LearnerOptions,
} from '../options/training-options.js';
import { RUN_FILES } from '../run-folder/file-names.js';
import { wasMadeWith, type RunInputs } from './checkpoint.js';
import { checkTrainable } from './trainable.js';

export interface TrainOptions extends RunOptions, LearnerOptions, DesignOptions {
  /** `from` and `to` choose hours of these files alone; test files are always played whole. */
  readonly data: DataSource | readonly DataSource[];
  readonly test?: DataSource | readonly DataSource[];
  readonly out: string;
  readonly resume?: boolean;
  /** The most threads to compute on; the default is one for each core. It does not change the result. */
  readonly threads?: number;
}

/** Checks the options against the training files. `design` is absent when sizing. */
export const resolveProblem = (
  options: TrainOptions,
  { rules, scenario }: LoadedMarket,
  seen: readonly DataFile[],
  design: Design | undefined,
): Effect.Effect<TrainingProblem, InputError, Files> =>
  Effect.gen(function* () {
    yield* checkTrainable(seen);
    const seed = yield* resolveSeed(options.seed);
    const series = seen.map((file) => scalePrices(file.series, scenario));
    const settingsOver = (...defaults: TrainingOverrides[]): Effect.Effect<TrainingSettings, InputError> =>
      resolveSettings(
        { ...options, training: [...defaults, ...(options.training ?? [])] },
        series,
        scenario,
        design,
      );
    const settings = yield* settingsOver();
    const designRange = yield* resolveRange(options, design);
    const problem = {
      rules,
      scenario,
      series,
      design,
      designRange,
      settings,
      seed,
      risk: yield* resolveRisk(options, series, seed),
    };
    if (options.resume !== true) return problem;

    // A run that was begun under an earlier release's defaults keeps them.
    const checkpoint = join(options.out, RUN_FILES.checkpoint);
    for (const defaults of EARLIER_DEFAULTS) {
      const earlier = yield* settingsOver(defaults);
      if (yield* wasMadeWith(checkpoint, { 'training setting': earlier }))
        return { ...problem, settings: earlier };
    }
    return problem;
  });

/** Each key is stored in checkpoints, and completes the message "was made with a different …". */
export const runInputsOf = (
  learner: LearnerName,
  { scenario, design, designRange, risk, settings, seed }: TrainingProblem,
  { customRulesId }: LoadedMarket,
  trainedOn: readonly TrainingPeriod[],
): RunInputs => ({
  'data file':
    trainedOn.length === 1 ? trainedOn[0].sha256 : sha256(trainedOn.map((file) => file.sha256).join()),
  period: trainedOn.flatMap(({ from, to }) => [from, to]),
  scenario,
  design: design ?? null,
  'design range': designRange ?? null,
  'risk measure': risk?.worstShare ?? null,
  'rule set': customRulesId ?? null,
  learner,
  'training setting': settings,
  seed,
});
