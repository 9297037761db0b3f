import * as Context from 'effect/Context';
import * as Effect from 'effect/Effect';
import * as Layer from 'effect/Layer';
import type * as Scope from 'effect/Scope';
import type { SunstackError } from '../../core/validation/errors.js';
import { attemptAsync } from '../attempt.js';
import type { JobQueue } from './job-queue.js';

export class JobQueues extends Context.Tag('sunstack/JobQueues')<
  JobQueues,
  {
    readonly open: <Payload>(address: string) => Effect.Effect<JobQueue<Payload>, SunstackError, Scope.Scope>;
  }
>() {}

/** Only `--queue` needs BullMQ and ioredis, so they are loaded on first use. */
export const JobQueuesLive: Layer.Layer<JobQueues> = Layer.succeed(JobQueues, {
  open: (address) =>
    Effect.flatMap(
      attemptAsync(() => import('./redis-queue.js')),
      ({ openRedisQueue }) => openRedisQueue(address),
    ),
});
