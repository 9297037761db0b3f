import { join } from 'node:path';
import * as Effect from 'effect/Effect';
import * as Schedule from 'effect/Schedule';
import type { JobFailure } from '../../../core/results/study.js';
import type { SunstackError } from '../../../core/validation/errors.js';
import { runFailure } from '../../../effects/failures.js';
import { Files } from '../../../effects/files/files.js';
import { runningBuild } from '../../../effects/package.js';
import { Progress } from '../../../effects/progress.js';
import type { JobFiles, JobQueue } from '../../../effects/queue/job-queue.js';
import { JobQueues } from '../../../effects/queue/service.js';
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

/** Runs `poll` at once, and then after each pause until it gives true. */
const pollUntilTrue = <E, R>(
  poll: (isFirst: boolean) => Effect.Effect<boolean, E, R>,
): Effect.Effect<void, E, R> =>
  Effect.suspend(() => {
    let polls = 0;
    return Effect.repeat(
      Effect.suspend(() => poll(polls++ === 0)),
      { schedule: Schedule.spaced(POLL_MS), until: (isDone) => isDone },
    );
  });

/** Only the names that the job should give are written, whatever a worker sent. */
const keepFiles = (
  out: string,
  job: Job,
  files: JobFiles,
): Effect.Effect<JobFailure[], SunstackError, Files> =>
  Effect.gen(function* () {
    const names = runFileNamesFor(job.paths);
    const missing = names.filter((name) => !Object.hasOwn(files, name));
    if (missing.length > 0) return [{ job: job.id, reason: `the worker sent no ${missing.join(', ')}` }];
    yield* (yield* Files).write(
      names.map((name) => ({ path: join(jobFolder(out, job), name), content: files[name] })),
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
      if (!replace && (yield* queue.renewFile(hash))) continue;
      yield* queue.putFile(yield* readPlannedData(path, hash));
    }
  });

/** Ends when a worker of this build is there. It fails if only workers of other builds are, for they take no job. */
const awaitWorkers = (queue: JobQueue<QueuedJob>): Effect.Effect<void, SunstackError, Progress> =>
  Effect.flatMap(Progress, ({ notice }) => {
    let onlyOtherBuildsMs = 0;
    return pollUntilTrue((isFirst) =>
      Effect.gen(function* () {
        const builds = yield* queue.workerBuilds;
        if (builds === undefined || builds.includes(runningBuild())) return true;
        if (isFirst) notice(`Waiting for workers. Start some with: sunstack worker --queue ${queue.name}`);
        onlyOtherBuildsMs = builds.length === 0 ? 0 : onlyOtherBuildsMs + POLL_MS;
        if (onlyOtherBuildsMs <= WORKER_GRACE_MS) return false;
        return yield* runFailure(
          `the study runs Sunstack ${runningBuild()}, and the workers run ${builds.join(' and ')}. ` +
            'Its jobs stay queued: start a worker of its build, and run it again.',
        );
      }),
    );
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
        queue.add(job.id, { formatVersion: QUEUE_FORMAT_VERSION, spec: job.spec }),
      );

    const checkOn = (job: Job, isFirstPoll: boolean): Effect.Effect<void, SunstackError, Files> =>
      Effect.gen(function* () {
        const status = yield* queue.status(job.id);
        if (status.state === 'absent') return yield* send(job, false);
        if (status.state === 'pending') return onProgress(job, status.fraction);

        const resends = resendsLeft.get(job) ?? 0;
        const lacksData = status.state === 'failed' && status.reason === MISSING_DATA && resends > 0;
        // A failure found by the first poll was left by an earlier study, and this one has yet to try.
        if (lacksData || (status.state === 'failed' && isFirstPoll)) {
          resendsLeft.set(job, resends - 1);
          yield* queue.remove(job.id);
          return yield* send(job, lacksData);
        }

        if (status.state === 'done') failures.push(...(yield* keepFiles(out, job, status.files)));
        else failures.push({ job: job.id, reason: status.reason });
        // Removed only once it is safe on disk.
        yield* queue.remove(job.id);
        waiting.delete(job);
        onProgress(job, 1);
      });

    yield* pollUntilTrue((isFirst) =>
      Effect.gen(function* () {
        yield* supplyData(queue, waiting, { replace: false });
        for (const job of waiting) yield* checkOn(job, isFirst);
        return waiting.size === 0;
      }),
    );
    return failures;
  });

/** Sends jobs and their data through Redis, and gathers their run folders. Jobs stay queued if this stops. */
export const runThroughQueue = (
  jobs: readonly Job[],
  out: string,
  address: string,
  onProgress: OnJobProgress,
): Effect.Effect<JobFailure[], SunstackError, Files | JobQueues | Progress> =>
  Effect.gen(function* () {
    const queue = yield* (yield* JobQueues).open<QueuedJob>(address);
    return yield* Effect.raceFirst(
      gather(queue, jobs, out, onProgress),
      Effect.andThen(awaitWorkers(queue), Effect.never),
    );
  }).pipe(Effect.scoped);
