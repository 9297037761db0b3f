import { gunzipSync, gzipSync } from 'node:zlib';
import { Queue, UnrecoverableError, WaitingError, Worker, type Job } from 'bullmq';
import * as Effect from 'effect/Effect';
import type * as Scope from 'effect/Scope';
import { Redis } from 'ioredis';
import { MEGABYTE } from '../../core/validation/bytes.js';
import { InputError, messageOf, RunError, type SunstackError } from '../../core/validation/errors.js';
import { sha256 } from '../../tables/hash.js';
import { attemptAsync } from '../attempt.js';
import { runningBuild, storedBuild } from '../package.js';

/** Each build has a queue of its own, so a worker never takes a job that it might answer differently. */
const queueName = (): string => `sunstack-${runningBuild()}`;
const FILE_KEY = 'sunstack:file:';
const KEPT_SECONDS = 14 * 24 * 3600;
const MAX_FILE_BYTES = 500 * MEGABYTE;
/** A worker renews its hold on a job twice in this time. When it stops, the job goes to another. */
const LOCK_MS = 15_000;
const STALL_CHECK_MS = 3000;
const TRIES = 3;
const OUTAGE_MS = 60_000;

/** The files of a finished run, by name. */
export type Bundle = Readonly<Record<string, Uint8Array>>;

export type JobStatus =
  | { readonly state: 'absent' }
  | { readonly state: 'pending'; readonly fraction: number }
  | { readonly state: 'failed'; readonly reason: string }
  | { readonly state: 'done'; readonly bundle: Bundle };

/**
 * Gives a bundle, or a failure that trying again would not mend. If it throws, the job is tried again.
 * `stopped` fires when the worker closes and the job goes back to the queue.
 */
export type Handler<Order> = (
  id: string,
  order: Order,
  onFraction: (fraction: number) => void,
  stopped: AbortSignal,
) => Promise<{ bundle: Bundle } | { failure: string }>;

export interface JobQueue<Order> {
  /** The address, without any password. */
  readonly name: string;
  readonly putFile: (bytes: Uint8Array) => Promise<void>;
  /** Puts off a file's expiry, and says whether it is still there. */
  readonly renewFile: (hash: string) => Promise<boolean>;
  /** Gives nothing for a file that is missing or damaged. */
  readonly getFile: (hash: string) => Promise<Uint8Array | undefined>;
  /** Adding an id that is already there does nothing. */
  readonly add: (id: string, order: Order) => Promise<void>;
  readonly status: (id: string) => Promise<JobStatus>;
  readonly remove: (id: string) => Promise<void>;
  /** The builds that connected workers run, or nothing if this Redis will not list its clients. */
  readonly workerBuilds: () => Promise<string[] | undefined>;
  readonly work: (
    concurrency: number,
    handler: Handler<Order>,
    onError: (message: string) => void,
  ) => Promise<{ readonly close: () => Promise<void> }>;
}

type Packed = Record<string, string>;
const unzip = (bytes: Uint8Array): Uint8Array => gunzipSync(bytes, { maxOutputLength: MAX_FILE_BYTES });
const pack = (bundle: Bundle): Packed =>
  Object.fromEntries(
    Object.entries(bundle).map(([name, bytes]) => [name, gzipSync(bytes).toString('base64')]),
  );
const unpack = (packed: Packed): Bundle =>
  Object.fromEntries(
    Object.entries(packed).map(([name, text]) => [name, unzip(Buffer.from(text, 'base64'))]),
  );

function nameOf(address: string): string {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  if (url === undefined || !['redis:', 'rediss:'].includes(url.protocol) || url.hostname === '') {
    throw new InputError('--queue must be an address such as redis://localhost:6379');
  }
  return `${url.protocol}//${url.host}${url.pathname}`;
}

async function connect(address: string, name: string): Promise<Redis> {
  const redis = new Redis(address, { lazyConnect: true, maxRetriesPerRequest: null, connectTimeout: 5000 });
  const firstError = new Promise<never>((_, reject) => redis.on('error', reject));
  try {
    await Promise.race([firstError, withinOutage(redis.connect(), name, 10_000)]);
    return redis;
  } catch (cause) {
    redis.disconnect();
    throw new RunError(`cannot reach Redis at ${name}: ${messageOf(cause)}`);
  }
}

/** Commands wait through a short outage, but not for ever. */
function withinOutage<T>(work: Promise<T>, name: string, ms: number = OUTAGE_MS): Promise<T> {
  let timer: NodeJS.Timeout;
  const late = new Promise<never>((_, reject) => {
    timer = setTimeout(
      () => reject(new RunError(`Redis at ${name} has not answered for ${ms / 1000} s`)),
      ms,
    ).unref();
  });
  return Promise.race([work, late]).finally(() => clearTimeout(timer));
}

function intactFile(stored: Uint8Array | null, hash: string): Uint8Array | undefined {
  try {
    const bytes = stored && unzip(stored);
    return bytes !== null && sha256(bytes) === hash ? bytes : undefined;
  } catch {
    return undefined;
  }
}

/** BullMQ names a worker's connection after its queue, in base 64. */
function buildsIn(clientList: string): string[] {
  const builds = [...clientList.matchAll(/ name=bull:([\w+/=]+) /g)].flatMap(([, encoded]) => {
    const match = /^sunstack(?:-(.+))?$/.exec(Buffer.from(encoded, 'base64').toString());
    return match === null ? [] : [storedBuild(match[1])];
  });
  return [...new Set(builds)];
}

async function startWorker<Order>(
  redis: Redis,
  name: string,
  ...[concurrency, handler, onError]: Parameters<JobQueue<Order>['work']>
): ReturnType<JobQueue<Order>['work']> {
  const underWay = new Map<AbortController, Promise<unknown>>();
  let isClosing = false;

  /** Gives nothing as soon as the worker closes, however long the handler takes to stop. */
  const outcomeOf = (job: Job<Order>): Promise<Awaited<ReturnType<Handler<Order>>> | undefined> =>
    new Promise((resolve, reject) => {
      const stop = new AbortController();
      stop.signal.addEventListener('abort', () => resolve(undefined));
      const onFraction = (fraction: number): void => void job.updateProgress(fraction).catch(() => undefined);
      const handled = handler(job.id ?? '', job.data, onFraction, stop.signal).then(resolve, reject);
      underWay.set(
        stop,
        handled.finally(() => underWay.delete(stop)),
      );
    });

  const worker = new Worker<Order, Packed>(
    queueName(),
    async (job, token) => {
      const outcome = isClosing ? undefined : await outcomeOf(job);
      if (outcome === undefined) {
        // Unlike any other error, this pair hands a job back without using up a try.
        await job.moveToWait(token);
        throw new WaitingError();
      }
      if ('failure' in outcome) throw new UnrecoverableError(outcome.failure);
      return pack(outcome.bundle);
    },
    {
      connection: redis,
      autorun: false,
      concurrency,
      lockDuration: LOCK_MS,
      stalledInterval: STALL_CHECK_MS,
      maxStalledCount: TRIES,
    },
  );
  worker.on('error', (error) => onError(error.message));
  // BullMQ rides out an outage only once its own connection has opened. One before that leaves it stuck for good.
  await withinOutage(worker.waitUntilReady(), name, 10_000).catch((cause: unknown) => {
    worker.close(true).catch(() => undefined);
    throw new RunError(`cannot reach Redis at ${name}: ${messageOf(cause)}`);
  });
  worker.run().catch((cause: unknown) => onError(messageOf(cause)));
  return {
    close: async () => {
      isClosing = true;
      // Closing first stops it from taking back the jobs that it is about to give up.
      const closed = withinOutage(worker.close(), name, 10_000).catch(() => worker.disconnect());
      for (const stop of underWay.keys()) stop.abort();
      await Promise.all([closed, ...underWay.values()]);
    },
  };
}

function queueOn<Order>(redis: Redis, queue: Queue, name: string): JobQueue<Order> {
  const patiently = <T>(work: Promise<T>): Promise<T> => withinOutage(work, name);
  const status = async (id: string): Promise<JobStatus> => {
    // The state first: a job read before it finished would have no result.
    const state = await queue.getJobState(id);
    const job = await queue.getJob(id);
    if (job === undefined) return { state: 'absent' };
    // Another study may have collected the job and queued it again between the two reads.
    const hasEnded = job.finishedOn !== undefined;
    if (hasEnded && state === 'completed')
      return { state: 'done', bundle: unpack(job.returnvalue as Packed) };
    if (hasEnded && state === 'failed') return { state, reason: job.failedReason };
    return { state: 'pending', fraction: Number(job.progress) };
  };
  const kept = { age: KEPT_SECONDS };

  return {
    name,
    putFile: async (bytes) =>
      void (await patiently(redis.set(FILE_KEY + sha256(bytes), gzipSync(bytes), 'EX', KEPT_SECONDS))),
    renewFile: async (hash) => (await patiently(redis.expire(FILE_KEY + hash, KEPT_SECONDS))) === 1,
    getFile: async (hash) => intactFile(await patiently(redis.getBuffer(FILE_KEY + hash)), hash),
    add: async (id, order) =>
      void (await patiently(
        queue.add('train', order, { jobId: id, attempts: TRIES, removeOnComplete: kept, removeOnFail: kept }),
      )),
    status: (id) => patiently(status(id)),
    remove: async (id) => void (await patiently(queue.remove(id))),
    workerBuilds: () =>
      patiently(
        redis.client('LIST').then(
          (list) => buildsIn(String(list)),
          () => undefined,
        ),
      ),
    work: (...settings) => startWorker(redis, name, ...settings),
  };
}

export const openQueue = <Order>(
  address: string,
): Effect.Effect<JobQueue<Order>, SunstackError, Scope.Scope> =>
  Effect.acquireRelease(
    attemptAsync(async () => {
      const name = nameOf(address);
      const redis = await connect(address, name);
      const queue = new Queue(queueName(), { connection: redis }).on('error', () => undefined);
      return { redis, queue, name };
    }),
    ({ redis, queue }) => Effect.promise(() => (redis.disconnect(), queue.close().catch(() => undefined))),
  ).pipe(Effect.map(({ redis, queue, name }) => queueOn<Order>(redis, queue, name)));
