import * as Effect from 'effect/Effect';
import type { JobFailure } from '../../../core/results/study.js';
import type { SunstackError } from '../../../core/validation/errors.js';
import type { Device } from '../../../effects/device.js';
import { badInput } from '../../../effects/failures.js';
import type { Files } from '../../../effects/files/files.js';
import type { JobProcesses } from '../../../effects/processes/service.js';
import { Progress } from '../../../effects/progress.js';
import type { JobQueues } from '../../../effects/queue/service.js';
import { resolveConcurrency } from '../options/run-options.js';
import { noteOtherRuns } from './earlier-work.js';
import { isFinished, type Job } from './job.js';
import { runLocally } from './local.js';
import { runThroughQueue } from './queued.js';

export type JobServices = Files | JobProcesses | JobQueues | Progress;

export interface JobOptions {
  readonly out: string;
  /** Local processes at a time; the default is one for each core. */
  readonly jobs?: number;
  /** A Redis address. Jobs then go to workers instead. */
  readonly queue?: string;
  readonly device?: Device;
}

/** Runs the jobs that `out` does not yet hold, and gives those that failed. */
export const runJobs = (
  jobs: readonly Job[],
  { out, queue, device, jobs: processes }: JobOptions,
): Effect.Effect<JobFailure[], SunstackError, JobServices> =>
  Effect.gen(function* () {
    const progress = yield* Progress;
    const concurrency = yield* resolveConcurrency(processes);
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
      return yield* badInput(
        '--queue does not go with your own --rules: a worker never runs code that it is sent',
      );
    }

    return yield* runThroughQueue(missing, out, queue, onProgress);
  });
