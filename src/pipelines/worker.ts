import { basename, join } from 'node:path';
import * as Deferred from 'effect/Deferred';
import * as Effect from 'effect/Effect';
import { RunError, type SunstackError } from '../core/validation/errors.js';
import type { Device } from '../effects/device.js';
import { Files } from '../effects/files/files.js';
import { MAX_DATA_BYTES } from '../effects/files/read-data-file.js';
import { runningBuild } from '../effects/package.js';
import type { JobProcesses } from '../effects/processes/service.js';
import { Progress } from '../effects/progress.js';
import { PermanentFailure, type JobFiles, type JobQueue } from '../effects/queue/job-queue.js';
import { JobQueues } from '../effects/queue/service.js';
import { resolveConcurrency, threadsForEach } from './shared/options/run-options.js';
import { runFileNamesFor } from './shared/run-folder/file-names.js';
import { checkBuild } from './shared/studies/job-inputs.js';
import { runJob, type JobRequest } from './shared/studies/local.js';
import { MISSING_DATA, QUEUE_FORMAT_VERSION, type QueuedJob } from './shared/studies/queued.js';

export interface WorkerOptions {
  readonly queue: string;
  /** Jobs at a time; the default is one for each core. */
  readonly jobs?: number;
  readonly device?: Device;
}

const runQueuedJob = (
  queue: JobQueue<QueuedJob>,
  id: string,
  { formatVersion, spec }: QueuedJob,
  machine: Pick<JobRequest, 'device' | 'threads'>,
  onFraction: (fraction: number) => void,
): Effect.Effect<JobFiles, PermanentFailure | SunstackError, Files | JobProcesses | Progress> =>
  Effect.gen(function* () {
    if (formatVersion !== QUEUE_FORMAT_VERSION)
      return yield* Effect.fail(new PermanentFailure(`Sunstack ${runningBuild()} cannot read the job`));
    const files = yield* Files;
    const folder = yield* files.temporaryFolder;
    const paths: string[] = [];
    for (const [index, { name, sha256 }] of [spec.data, ...spec.test].entries()) {
      const content = yield* queue.getFile(sha256);
      if (content === undefined) return yield* Effect.fail(new PermanentFailure(MISSING_DATA));
      paths.push(join(folder, 'data', String(index), basename(name)));
      yield* files.write([{ path: paths[index], content }]);
    }

    const out = join(folder, 'run');
    // One try here: after a death the queue gives the next, perhaps to a machine with more room.
    yield* runJob({ job: { id, spec, paths }, folder: out, ...machine }, 1, onFraction).pipe(
      Effect.mapError(({ _tag, reason }) =>
        _tag === 'Failed' ? new PermanentFailure(reason) : new RunError(reason),
      ),
    );
    const entries = yield* Effect.forEach(runFileNamesFor(paths), (name) =>
      Effect.map(files.read(join(out, name), MAX_DATA_BYTES), (bytes) => [name, bytes] as const),
    );
    return Object.fromEntries(entries);
  }).pipe(Effect.scoped);

/** Runs studies' jobs from a queue until it is stopped. Jobs under way then go back to the queue. */
export const work = ({
  queue: address,
  jobs,
  device,
}: WorkerOptions): Effect.Effect<never, SunstackError, Files | JobProcesses | JobQueues | Progress> =>
  Effect.gen(function* () {
    const { notice } = yield* Progress;
    const concurrency = yield* resolveConcurrency(jobs);
    const queue = yield* (yield* JobQueues).open<QueuedJob>(address);
    // A worker whose code has been replaced would fail every job. It stops, which hands them back.
    const outdated = yield* Deferred.make<never, SunstackError>();
    const stopIfOutdated = Effect.catchAll(checkBuild(runningBuild()), (error) =>
      Effect.andThen(Deferred.fail(outdated, error), Effect.never),
    );

    yield* queue.consume({
      concurrency,
      runJob: (id, job, onFraction) =>
        Effect.sync(() => notice(`Started ${id}.`)).pipe(
          Effect.andThen(
            runQueuedJob(queue, id, job, { device, threads: threadsForEach(concurrency) }, onFraction),
          ),
          Effect.tap(() => notice(`Finished ${id}.`)),
          Effect.tapErrorTag('PermanentFailure', ({ reason }) =>
            Effect.andThen(stopIfOutdated, () => notice(`${id} failed: ${reason}`)),
          ),
        ),
      onError: notice,
    });
    notice(`Taking jobs from ${queue.name}, ${concurrency} at a time, for Sunstack ${runningBuild()}.`);
    return yield* Deferred.await(outdated);
  }).pipe(Effect.scoped);
