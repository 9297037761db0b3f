import * as Context from 'effect/Context';
import * as Effect from 'effect/Effect';
import * as Layer from 'effect/Layer';
import type { ProcessFault } from './messages.js';

export class JobProcesses extends Context.Tag('sunstack/JobProcesses')<
  JobProcesses,
  {
    /** Sends one request to a new process, and waits for it to end. An interruption stops it, and waits too. */
    readonly run: (
      file: URL,
      request: object,
      onFraction: (fraction: number) => void,
    ) => Effect.Effect<void, ProcessFault>;
  }
>() {}

/** Loaded on first use, since most commands start no process. */
export const JobProcessesLive: Layer.Layer<JobProcesses> = Layer.succeed(JobProcesses, {
  run: (file, request, onFraction) =>
    Effect.flatMap(
      Effect.promise(() => import('./child-process.js')),
      ({ inChildProcess }) => inChildProcess(file, request, onFraction),
    ),
});
