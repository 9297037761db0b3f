import { join } from 'node:path';
import * as Effect from 'effect/Effect';
import type { JobFailure } from '../../../core/results/study.js';
import type { SunstackError } from '../../../core/validation/errors.js';
import { attemptAsync } from '../../../effects/attempt.js';
import { runFailure } from '../../../effects/failures.js';
import { Files } from '../../../effects/files/files.js';
import { runningBuild } from '../../../effects/package.js';
import { Progress } from '../../../effects/progress.js';
import { openQueue, type Bundle, type JobQueue } from '../../../effects/queue/queue.js';
import { runFileNamesFor } from '../run-folder/file-names.js';
import { dataFilesOf, jobFolder, type Job, type JobSpec } from './job.js';
import { readPlannedData } from './job-inputs.js';
import type { OnJobProgress } from './local.js';

export const QUEUE_FORMAT_VERSION = 2;
/** A worker's reason for giving up a job, which the study answers by sending the data again. */
export const MISSING_DATA = 'a data file is missing from Redis, which may be short of memory';
const MAX_RESENDS = 5;
const POLL_MS = 500;
/** How long workers of this build have to appear, when there are workers of another. */
const WORKER_GRACE_MS = 10_000;

export interface QueuedJob {
  readonly formatVersion: number;
  readonly spec: JobSpec;
}

/** Only the names that the job should give are written, whatever a worker sent. */
const keepBundle = (
  out: string,
  job: Job,
  bundle: Bundle,
): Effect.Effect<JobFailure[], SunstackError, Files> =>
  Effect.gen(function* () {
    const names = runFileNamesFor(job.paths);
    const missing = names.filter((name) => !Object.hasOwn(bundle, name));
    if (missing.length > 0) return [{ job: job.id, reason: `the worker sent no ${missing.join(', ')}` }];
    yield* (yield* Files).write(
      names.map((name) => ({ path: join(jobFolder(out, job), name), content: bundle[name] })),
    );
    return [];
  });

/** Sends the data files that Redis lacks, as it does after a restart, and keeps the rest from expiring. */
const supplyData = (
  queue: JobQueue<QueuedJob>,
  jobs: Iterable<Job>,
  { replace }: { readonly replace: boolean },
): Effect.Effect<void, SunstackError, Files> =>
  Effect.gen(function* () {
    for (const [path, hash] of new Map([...jobs].flatMap(dataFilesOf))) {
      if (!replace && (yield* attemptAsync(() => queue.renewFile(hash)))) continue;
      const bytes = yield* readPlannedData(path, hash);
      yield* attemptAsync(() => queue.putFile(bytes));
    }
  });

/** Ends when a worker of this build is there. It fails if only workers of other builds are, for they take no job. */
const awaitWorkers = (queue: JobQueue<QueuedJob>): Effect.Effect<void, SunstackError, Progress> =>
  Effect.gen(function* () {
    for (let poll = 0, strangersMs = 0; ; poll++) {
      const builds = yield* attemptAsync(queue.workerBuilds);
      if (builds === undefined || builds.includes(runningBuild())) return;
      if (poll === 0)
        (yield* Progress).notice(
          `Waiting for workers. Start some with: sunstack worker --queue ${queue.name}`,
        );
      strangersMs = builds.length === 0 ? 0 : strangersMs + POLL_MS;
      if (strangersMs > WORKER_GRACE_MS) {
        yield* runFailure(
          `the study runs Sunstack ${runningBuild()}, and the workers run ${builds.join(' and ')}. ` +
            'Its jobs stay queued: start a worker of its build, and run it again.',
        );
      }
      yield* Effect.sleep(POLL_MS);
    }
  });

const gather = (
  queue: JobQueue<QueuedJob>,
  jobs: readonly Job[],
  out: string,
  onProgress: OnJobProgress,
): Effect.Effect<JobFailure[], SunstackError, Files> =>
  Effect.gen(function* () {
    const failures: JobFailure[] = [];
    const resendsLeft = new Map(jobs.map((job) => [job, MAX_RESENDS]));
    const waiting = new Set(jobs);
    const send = (job: Job, replace: boolean): Effect.Effect<void, SunstackError, Files> =>
      Effect.andThen(
        supplyData(queue, [job], { replace }),
        attemptAsync(() => queue.add(job.id, { formatVersion: QUEUE_FORMAT_VERSION, spec: job.spec })),
      );

    for (let round = 0; waiting.size > 0; round++) {
      yield* supplyData(queue, waiting, { replace: false });
      for (const job of waiting) {
        const status = yield* attemptAsync(() => queue.status(job.id));
        const remove = attemptAsync(() => queue.remove(job.id));
        const resends = resendsLeft.get(job) ?? 0;
        const lacksData = status.state === 'failed' && status.reason === MISSING_DATA && resends > 0;
        if (status.state === 'absent') yield* send(job, false);
        else if (status.state === 'pending') onProgress(job, status.fraction);
        else if (lacksData || (status.state === 'failed' && round === 0)) {
          // A failure found in the first round was left by an earlier study, and this one has yet to try.
          resendsLeft.set(job, resends - 1);
          yield* Effect.andThen(remove, send(job, lacksData));
        } else {
          failures.push(
            ...(status.state === 'done'
              ? yield* keepBundle(out, job, status.bundle)
              : [{ job: job.id, reason: status.reason }]),
          );
          // Removed only once it is safe on disk.
          yield* remove;
          waiting.delete(job);
          onProgress(job, 1);
        }
      }
      if (waiting.size > 0) yield* Effect.sleep(POLL_MS);
    }
    return failures;
  });

/** Sends jobs and their data through Redis, and gathers their run folders. Jobs stay queued if this stops. */
export const runThroughQueue = (
  jobs: readonly Job[],
  out: string,
  address: string,
  onProgress: OnJobProgress,
): Effect.Effect<JobFailure[], SunstackError, Files | Progress> =>
  Effect.gen(function* () {
    const queue = yield* openQueue<QueuedJob>(address);
    return yield* Effect.raceFirst(
      gather(queue, jobs, out, onProgress),
      Effect.andThen(awaitWorkers(queue), Effect.never),
    );
  }).pipe(Effect.scoped);
