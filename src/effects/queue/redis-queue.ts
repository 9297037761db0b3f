import { Queue } from 'bullmq';
import * as Effect from 'effect/Effect';
import type * as Scope from 'effect/Scope';
import type { SunstackError } from '../../core/validation/errors.js';
import { sha256 } from '../../tables/hash.js';
import { attempt } from '../attempt.js';
import { awaitRedis, connectToRedis, type RedisConnection } from './connection.js';
import { consumeJobs, QUEUE_TRIES } from './consume.js';
import type { JobQueue, JobStatus } from './job-queue.js';
import { packFile, unpackFiles, unpackIfIntact, type PackedFiles } from './packing.js';
import { queueName, workerBuildsIn } from './queue-name.js';

const FILE_KEY = 'sunstack:file:';
const KEPT_SECONDS = 14 * 24 * 3600;

async function statusIn(queue: Queue, id: string): Promise<JobStatus> {
  // The state first: a job read before it finished would have no result.
  const state = await queue.getJobState(id);
  const job = await queue.getJob(id);
  if (job === undefined) return { state: 'absent' };
  // Another study may have collected the job and queued it again between the two reads.
  const hasEnded = job.finishedOn !== undefined;
  if (hasEnded && state === 'completed')
    return { state: 'done', files: unpackFiles(job.returnvalue as PackedFiles) };
  if (hasEnded && state === 'failed') return { state, reason: job.failedReason };
  return { state: 'pending', fraction: Number(job.progress) };
}

function jobQueueOn<Payload>(connection: RedisConnection, queue: Queue): JobQueue<Payload> {
  const { redis, name } = connection;
  const send = <T>(command: () => Promise<T>): Effect.Effect<T, SunstackError> =>
    awaitRedis(connection, command);
  const kept = { age: KEPT_SECONDS };
  const jobOptions = { attempts: QUEUE_TRIES, removeOnComplete: kept, removeOnFail: kept };
  return {
    name,
    putFile: (bytes) => send(() => redis.set(FILE_KEY + sha256(bytes), packFile(bytes), 'EX', KEPT_SECONDS)),
    renewFile: (hash) => send(async () => (await redis.expire(FILE_KEY + hash, KEPT_SECONDS)) === 1),
    getFile: (hash) =>
      Effect.map(
        send(() => redis.getBuffer(FILE_KEY + hash)),
        (stored) => unpackIfIntact(stored, hash),
      ),
    add: (id, payload) => send(() => queue.add('train', payload, { jobId: id, ...jobOptions })),
    status: (id) => send(() => statusIn(queue, id)),
    remove: (id) => send(() => queue.remove(id)),
    workerBuilds: send(() =>
      redis.client('LIST').then(
        (list) => workerBuildsIn(String(list)),
        () => undefined,
      ),
    ),
    consume: (consumer) => consumeJobs(connection, consumer),
  };
}

export const openRedisQueue = <Payload>(
  address: string,
): Effect.Effect<JobQueue<Payload>, SunstackError, Scope.Scope> => {
  const open = Effect.gen(function* () {
    const connection = yield* connectToRedis(address);
    const queue = yield* attempt(() => new Queue(queueName(), { connection: connection.redis }));
    // A command that an outage holds up reports it.
    queue.on('error', () => undefined);
    return { connection, queue };
  });
  return Effect.acquireRelease(open, ({ connection, queue }) =>
    Effect.promise(() => (connection.redis.disconnect(), queue.close().catch(() => undefined))),
  ).pipe(Effect.map(({ connection, queue }) => jobQueueOn<Payload>(connection, queue)));
};
