import * as Effect from 'effect/Effect';
import type { Design } from '../../core/design.js';
import type { Device } from '../../effects/device.js';
import { attempt, attemptAsync, InputError, type SunstackError } from '../../effects/errors.js';
import type { Files } from '../../effects/files.js';
import { runningBuild } from '../../effects/package.js';
import { Progress } from '../../effects/progress.js';
import { readDataFile } from '../../effects/tables/data-file.js';
import { resolveConcurrency, resolveSeed, type DataOptions, type Market } from '../options.js';
import { checkTrainable, resolveSettings, type LearnerOptions } from '../training-options.js';
import { noteOtherRuns } from './earlier-work.js';
import { isFinished, jobId, type Job } from './job.js';
import { runLocally, type JobFailure } from './local.js';

export interface SpreadOptions {
  readonly out: string;
  /** Local processes at a time; the default is one for each core. */
  readonly jobs?: number;
  /** A Redis address. Jobs then go to workers instead. */
  readonly queue?: string;
  readonly device?: Device;
}

export interface DataChoice extends DataOptions {
  readonly data: string;
  readonly test?: readonly string[];
}

/** Makes one job. It refuses, before any job has started, what training would refuse. */
export type JobMaker = (
  label: string,
  market: Market,
  design: Design | undefined,
  learning: LearnerOptions,
  seed: number,
) => Job;

/** `trainingSource` is what messages call the training settings, where they do not come from the flag. */
export const jobMakerFor = (
  { data, test = [], from, to, timezone, dateOrder }: DataChoice,
  trainingSource?: string,
): Effect.Effect<JobMaker, SunstackError, Files> =>
  Effect.gen(function* () {
    const seen = yield* readDataFile(data, { from, to, timezone, dateOrder });
    yield* attempt(() => checkTrainable([seen]));
    const unseen = yield* Effect.forEach(test, (path) => readDataFile(path, { timezone, dateOrder }));
    const [dataFile, ...testFiles] = [seen, ...unseen].map(({ name, sha256 }) => ({ name, sha256 }));

    return (label, { scenario, rulesModule, customRulesId }, design, learning, seed) => {
      if (customRulesId !== undefined && rulesModule === undefined)
        throw new InputError('jobs run in other processes, so their rules must be a module');
      resolveSettings(learning, [seen.series], scenario, design === undefined, trainingSource);
      const { learner = 'pathwise', schedule, training = [] } = learning;
      const spec = {
        build: runningBuild(),
        scenario,
        rules: customRulesId,
        data: dataFile,
        test: testFiles,
        from,
        to,
        timezone,
        dateOrder,
        design,
        learner,
        schedule,
        training,
        seed: resolveSeed(seed),
      };
      return { id: jobId(label, spec), spec, paths: [data, ...test], rulesPath: rulesModule?.path };
    };
  });

/** Runs the jobs that `out` does not yet hold, and gives those that failed. */
export const runJobs = (
  jobs: readonly Job[],
  { out, queue, device, jobs: processes }: SpreadOptions,
): Effect.Effect<JobFailure[], SunstackError, Files | Progress> =>
  Effect.gen(function* () {
    const progress = yield* Progress;
    const concurrency = yield* attempt(() => resolveConcurrency(processes));
    const distinct = [...new Map(jobs.map((job) => [job.id, job])).values()];
    const missing = yield* Effect.filter(distinct, (job) => isFinished(out, job), { negate: true });
    progress.notice(
      `${distinct.length} jobs: ${distinct.length - missing.length} already finished, ${missing.length} to run.`,
    );
    yield* noteOtherRuns(out, distinct);
    if (missing.length === 0) return [];

    const fractions = new Map<string, number>();
    const startMs = performance.now();
    const onProgress = ({ id }: Job, fraction: number): void => {
      const all = [...fractions.set(id, fraction).values()];
      const done = all.reduce((sum, each) => sum + each, 0) / missing.length;
      const secondsLeft = done > 0.01 ? ((performance.now() - startMs) / 1000) * (1 / done - 1) : undefined;
      progress.update({
        stage: `${all.filter((each) => each === 1).length} of ${missing.length} jobs`,
        fraction: done,
        secondsLeft,
      });
    };

    if (queue === undefined) return yield* runLocally(missing, { out, device, concurrency }, onProgress);
    if (missing.some(({ rulesPath }) => rulesPath !== undefined)) {
      return yield* Effect.fail(
        new InputError('--queue does not go with your own --rules: a worker never runs code that it is sent'),
      );
    }
    const { runThroughQueue } = yield* attemptAsync(() => import('./queued.js'));
    return yield* runThroughQueue(missing, out, queue, onProgress);
  });
