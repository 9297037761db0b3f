import { basename, join } from 'node:path';
import * as Deferred from 'effect/Deferred';
import * as Effect from 'effect/Effect';
import * as Runtime from 'effect/Runtime';
import type { SunstackError } from '../core/validation/errors.js';
import { attemptAsync } from '../effects/attempt.js';
import type { Device } from '../effects/device.js';
import { runFailure } from '../effects/failures.js';
import { Files, temporaryFolder } from '../effects/files/files.js';
import { MAX_DATA_BYTES } from '../effects/files/read-data-file.js';
import { runningBuild } from '../effects/package.js';
import { Progress } from '../effects/progress.js';
import { openQueue, type Bundle, type JobQueue } from '../effects/queue/queue.js';
import { resolveConcurrency } from './shared/options/run-options.js';
import { runFileNamesFor } from './shared/run-folder/file-names.js';
import { checkBuild } from './shared/studies/job-inputs.js';
import { runJob } from './shared/studies/local.js';
import { MISSING_DATA, QUEUE_FORMAT_VERSION, type QueuedJob } from './shared/studies/queued.js';

export interface WorkerOptions {
  readonly queue: string;
  /** Jobs at a time; the default is one for each core. */
  readonly jobs?: number;
  readonly device?: Device;
}

const runOrder = (
  queue: JobQueue<QueuedJob>,
  id: string,
  { formatVersion, spec }: QueuedJob,
  device: Device | undefined,
  onFraction: (fraction: number) => void,
): Effect.Effect<{ bundle: Bundle } | { failure: string }, SunstackError, Files | Progress> =>
  Effect.gen(function* () {
    if (formatVersion !== QUEUE_FORMAT_VERSION)
      return { failure: `Sunstack ${runningBuild()} cannot read the job` };
    const files = yield* Files;
    const folder = yield* temporaryFolder;
    const paths: string[] = [];
    for (const [index, { name, sha256 }] of [spec.data, ...spec.test].entries()) {
      const content = yield* attemptAsync(() => queue.getFile(sha256));
      if (content === undefined) return { failure: MISSING_DATA };
      paths.push(join(folder, 'data', String(index), basename(name)));
      yield* files.write([{ path: paths[index], content }]);
    }

    const out = join(folder, 'run');
    // One try here: after a death the queue gives the next, perhaps to a machine with more room.
    const outcome = yield* runJob({ job: { id, spec, paths }, folder: out, device }, 1, onFraction);
    if (outcome.kind === 'failed') return { failure: outcome.reason };
    if (outcome.kind !== 'done') return yield* runFailure(outcome.reason);
    const entries = yield* Effect.forEach(runFileNamesFor(paths), (name) =>
      Effect.map(files.read(join(out, name), MAX_DATA_BYTES), (bytes) => [name, bytes] as const),
    );
    return { bundle: Object.fromEntries(entries) };
  }).pipe(Effect.scoped);

/** Runs studies' jobs from a queue until it is stopped. Jobs under way then go back to the queue. */
export const work = ({
  queue: address,
  jobs,
  device,
}: WorkerOptions): Effect.Effect<never, SunstackError, Files | Progress> =>
  Effect.gen(function* () {
    const { notice } = yield* Progress;
    const concurrency = yield* resolveConcurrency(jobs);
    const queue = yield* openQueue<QueuedJob>(address);
    const runPromise = Runtime.runPromise(yield* Effect.runtime<Files | Progress>());
    // A worker whose code has been replaced would fail every job. It stops, which hands them back.
    const outdated = yield* Deferred.make<never, SunstackError>();
    const stopIfOutdated = Effect.catchAll(checkBuild(runningBuild()), (error) =>
      Effect.andThen(Deferred.fail(outdated, error), Effect.never),
    );

    const start = attemptAsync(() =>
      queue.work(
        concurrency,
        async (id, order, onFraction, stopped) => {
          notice(`Started ${id}.`);
          const outcome = await runPromise(
            Effect.tap(runOrder(queue, id, order, device, onFraction), (given) =>
              'failure' in given ? stopIfOutdated : Effect.void,
            ),
            { signal: stopped },
          );
          notice('failure' in outcome ? `${id} failed: ${outcome.failure}` : `Finished ${id}.`);
          return outcome;
        },
        notice,
      ),
    );
    yield* Effect.acquireRelease(start, ({ close }) => Effect.promise(close));
    notice(`Taking jobs from ${queue.name}, ${concurrency} at a time, for Sunstack ${runningBuild()}.`);
    return yield* Deferred.await(outdated);
  }).pipe(Effect.scoped);
