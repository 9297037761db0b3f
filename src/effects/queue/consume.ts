import { UnrecoverableError, WaitingError, Worker, type Job as BullJob } from 'bullmq';
import * as Deferred from 'effect/Deferred';
import * as Effect from 'effect/Effect';
import * as Fiber from 'effect/Fiber';
import * as Runtime from 'effect/Runtime';
import type * as Scope from 'effect/Scope';
import { messageOf, type SunstackError } from '../../core/validation/errors.js';
import { attempt } from '../attempt.js';
import { toPromise } from '../to-promise.js';
import { awaitOpening, awaitRedis, HANDSHAKE_MS, type RedisConnection } from './connection.js';
import type { JobConsumer } from './job-queue.js';
import { packFiles, type PackedFiles } from './packing.js';
import { queueName } from './queue-name.js';

/** A worker renews its hold on a job twice in this time. When it stops, the job goes to another. */
const LOCK_MS = 15_000;
const STALL_CHECK_MS = 3000;
export const QUEUE_TRIES = 3;

/** Unlike any other error, this pair hands a job back without using up a try. */
const handBack = (job: BullJob, token: string | undefined): Effect.Effect<never, WaitingError> =>
  Effect.andThen(
    Effect.promise(() => job.moveToWait(token)),
    Effect.fail(new WaitingError()),
  );

/** Runs a BullMQ worker for as long as the scope lasts. */
export const consumeJobs = <Payload, Needs>(
  connection: RedisConnection,
  { concurrency, runJob, onError }: JobConsumer<Payload, Needs>,
): Effect.Effect<void, SunstackError, Needs | Scope.Scope> =>
  Effect.gen(function* () {
    const runFork = Runtime.runFork(yield* Effect.runtime<Needs>());
    const closing = yield* Deferred.make<'closing'>();
    const underWay = new Set<Fiber.Fiber<PackedFiles, Error>>();

    const start = (job: BullJob<Payload>): Fiber.Fiber<PackedFiles, Error> => {
      const onFraction = (fraction: number): void => void job.updateProgress(fraction).catch(() => undefined);
      const fiber = runJob(job.id ?? '', job.data, onFraction).pipe(
        Effect.map(packFiles),
        Effect.catchTag('PermanentFailure', ({ reason }) => Effect.fail(new UnrecoverableError(reason))),
        runFork,
      );
      underWay.add(fiber);
      fiber.addObserver(() => underWay.delete(fiber));
      return fiber;
    };

    // A job goes back as soon as the worker closes, however long its fiber takes to stop.
    const take = (job: BullJob<Payload>, token: string | undefined): Effect.Effect<PackedFiles, Error> =>
      Effect.gen(function* () {
        if (yield* Deferred.isDone(closing)) return yield* handBack(job, token);
        const ending = yield* Effect.raceFirst(Deferred.await(closing), Fiber.await(start(job)));
        return yield* ending === 'closing' ? handBack(job, token) : ending;
      });

    const open = Effect.gen(function* () {
      const worker = yield* attempt(() =>
        new Worker<Payload, PackedFiles>(queueName(), (job, token) => toPromise(take(job, token)), {
          connection: connection.redis,
          autorun: false,
          concurrency,
          lockDuration: LOCK_MS,
          stalledInterval: STALL_CHECK_MS,
          maxStalledCount: QUEUE_TRIES,
        }).on('error', (error) => onError(error.message)),
      );
      // BullMQ rides out an outage only once its own connection has opened. One before that leaves it stuck for good.
      yield* awaitOpening(
        connection,
        () => worker.waitUntilReady(),
        () => void worker.close(true).catch(() => undefined),
      );
      worker.run().catch((cause: unknown) => onError(messageOf(cause)));
      return worker;
    });

    yield* Effect.acquireRelease(open, (worker) =>
      Effect.gen(function* () {
        // Closing first stops it from taking back the jobs that it is about to give up.
        const closed = worker.close();
        yield* Deferred.succeed(closing, 'closing');
        const disconnected = awaitRedis(connection, () => closed, HANDSHAKE_MS).pipe(
          Effect.orElse(() => Effect.promise(() => worker.disconnect())),
        );
        yield* Effect.all([disconnected, ...[...underWay].map(Fiber.interrupt)], {
          concurrency: 'unbounded',
        });
      }),
    );
  });
