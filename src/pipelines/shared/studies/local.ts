import * as Effect from 'effect/Effect';
import type { JobFailure } from '../../../core/results/study.js';
import type { Device } from '../../../effects/device.js';
import { builtFile } from '../../../effects/package.js';
import { Progress } from '../../../effects/progress.js';
import { inChildProcess, type ChildOutcome } from '../../../effects/threads/child-process.js';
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
}

/** Runs a job in a process of its own. If that is stopped, or dies with tries left, another carries on from its checkpoint. */
export const runJob = (
  request: JobRequest,
  tries: number,
  onFraction: (fraction: number) => void,
): Effect.Effect<ChildOutcome, never, Progress> =>
  Effect.gen(function* () {
    const left = { died: tries, stopped: MAX_STOPS };
    for (;;) {
      const outcome = yield* inChildProcess(builtFile('pipelines/job-process.js'), request, onFraction);
      if (outcome.kind === 'done' || outcome.kind === 'failed' || --left[outcome.kind] === 0) return outcome;
      (yield* Progress).notice(`Running ${request.job.id} again: ${outcome.reason}`);
    }
  });

export const runLocally = (
  jobs: readonly Job[],
  {
    out,
    device,
    concurrency,
  }: { readonly out: string; readonly device?: Device; readonly concurrency: number },
  onProgress: OnJobProgress,
): Effect.Effect<JobFailure[], never, Progress> =>
  Effect.forEach(
    jobs,
    (job) =>
      Effect.gen(function* () {
        const request = { job, folder: jobFolder(out, job), device };
        const outcome = yield* runJob(request, TRIES, (fraction) => onProgress(job, fraction));
        onProgress(job, 1);
        return outcome.kind === 'done' ? [] : [{ job: job.id, reason: outcome.reason }];
      }),
    { concurrency },
  ).pipe(Effect.map((failures) => failures.flat()));
