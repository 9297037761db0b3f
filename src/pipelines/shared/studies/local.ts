import * as Effect from 'effect/Effect';
import * as Schedule from 'effect/Schedule';
import type { JobFailure } from '../../../core/results/study.js';
import type { Device } from '../../../effects/device.js';
import { builtFile } from '../../../effects/package.js';
import type { ProcessFault } from '../../../effects/processes/messages.js';
import { JobProcesses } from '../../../effects/processes/service.js';
import { Progress } from '../../../effects/progress.js';
import { beforeEachRetry } from '../../../effects/retries.js';
import { threadsForEach } from '../options/run-options.js';
import { jobFolder, type Job } from './job.js';

const TRIES = 3;
/** Stops use up no tries. This limit is for a machine that stops a job every time, as a memory guard may. */
const MAX_STOPS = 50;

/** Is told how far along a job is, from 0 to 1. */
export type OnJobProgress = (job: Job, fraction: number) => void;

export interface JobRequest {
  readonly job: Job;
  readonly folder: string;
  readonly device?: Device;
  readonly threads: number;
}

/** Runs a job in a process of its own. If that is stopped, or dies with tries left, another carries on from its checkpoint. */
export const runJob = (
  request: JobRequest,
  tries: number,
  onFraction: (fraction: number) => void,
): Effect.Effect<void, ProcessFault, JobProcesses | Progress> =>
  Effect.gen(function* () {
    const [processes, { notice }] = [yield* JobProcesses, yield* Progress];
    const triesLeft = { Failed: 1, Died: tries, Stopped: MAX_STOPS };
    const restarts = Schedule.recurWhile(({ _tag }: ProcessFault) => --triesLeft[_tag] > 0).pipe(
      beforeEachRetry(({ reason }) => notice(`Running ${request.job.id} again: ${reason}`)),
    );
    yield* Effect.retry(processes.run(builtFile('pipelines/job-process.js'), request, onFraction), restarts);
  });

export const runLocally = (
  jobs: readonly Job[],
  {
    out,
    device,
    concurrency,
  }: { readonly out: string; readonly device?: Device; readonly concurrency: number },
  onProgress: OnJobProgress,
): Effect.Effect<JobFailure[], never, JobProcesses | Progress> =>
  Effect.forEach(
    jobs,
    (job) =>
      runJob(
        {
          job,
          folder: jobFolder(out, job),
          device,
          threads: threadsForEach(Math.min(concurrency, jobs.length)),
        },
        TRIES,
        (fraction) => onProgress(job, fraction),
      ).pipe(
        Effect.match({ onSuccess: () => [], onFailure: ({ reason }) => [{ job: job.id, reason }] }),
        Effect.tap(() => onProgress(job, 1)),
      ),
    { concurrency },
  ).pipe(Effect.map((failures) => failures.flat()));
