// Stand-ins that give the answers of a script in turn, and then repeat its last.
import * as Clock from 'effect/Clock';
import * as Effect from 'effect/Effect';
import * as Layer from 'effect/Layer';
import type { SunstackError } from '../../src/core/validation/errors.js';
import { Http } from '../../src/effects/http/service.js';
import type { TransientFault } from '../../src/effects/http/transient-fault.js';
import type { ProcessEnding } from '../../src/effects/processes/messages.js';
import { JobProcesses } from '../../src/effects/processes/service.js';
import type { JobQueue, JobStatus } from '../../src/effects/queue/job-queue.js';
import { JobQueues } from '../../src/effects/queue/service.js';
import type { JobRequest } from '../../src/pipelines/shared/studies/local.js';

const turnOf = <T>(script: readonly T[], turn: number): T => script[Math.min(turn, script.length - 1)];

type HttpAnswer = string | Uint8Array | TransientFault | SunstackError;

export function scriptedHttp(script: readonly HttpAnswer[], { hasProxy = false } = {}) {
  const requests: { url: string; atSeconds: number }[] = [];
  const get = (url: string) =>
    Effect.flatMap(Clock.currentTimeMillis, (nowMs) => {
      const answer = turnOf(script, requests.length);
      requests.push({ url, atSeconds: nowMs / 1000 });
      return typeof answer === 'string' || answer instanceof Uint8Array
        ? Effect.succeed(Buffer.from(answer))
        : Effect.fail(answer);
    });
  return { requests, layer: Layer.succeed(Http, { open: Effect.succeed({ get, hasProxy }) }) };
}

/** Each job has a script of its own, by id. */
export function scriptedProcesses(scripts: Record<string, readonly ProcessEnding['_tag'][]>) {
  const starts = Object.fromEntries(Object.keys(scripts).map((id) => [id, 0]));
  const threadsGiven: number[] = [];
  const layer = Layer.succeed(JobProcesses, {
    run: (_file, { job: { id }, threads }: JobRequest) =>
      Effect.suspend(() => {
        threadsGiven.push(threads);
        const _tag = turnOf(scripts[id], starts[id]++);
        return _tag === 'Done'
          ? Effect.void
          : Effect.fail({ _tag, reason: `${_tag} at start ${starts[id]}` });
      }),
  });
  return { starts, threadsGiven, layer };
}

/** A queue for one job. `calls` lists what was added, removed and sent. */
export function scriptedQueue(statuses: readonly JobStatus[], workerBuilds: readonly string[][]) {
  const calls: string[] = [];
  const pollsAtMs: number[] = [];
  const workerChecksAtMs: number[] = [];
  const record = (call: string) => () => Effect.sync(() => void calls.push(call));
  const queue: JobQueue<unknown> = {
    name: 'redis://queue.example',
    putFile: record('putFile'),
    renewFile: () => Effect.succeed(true),
    getFile: () => Effect.succeed(undefined),
    add: record('add'),
    remove: record('remove'),
    status: () => Effect.map(Clock.currentTimeMillis, (nowMs) => turnOf(statuses, pollsAtMs.push(nowMs) - 1)),
    workerBuilds: Effect.map(Clock.currentTimeMillis, (nowMs) =>
      turnOf(workerBuilds, workerChecksAtMs.push(nowMs) - 1),
    ),
    consume: () => Effect.void,
  };
  return {
    calls,
    pollsAtMs,
    workerChecksAtMs,
    layer: Layer.succeed(JobQueues, { open: () => Effect.succeed(queue) }),
  };
}
