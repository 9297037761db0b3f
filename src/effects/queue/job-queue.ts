import type * as Effect from 'effect/Effect';
import type * as Scope from 'effect/Scope';
import type { SunstackError } from '../../core/validation/errors.js';

/** The files of a finished run, by name. */
export type JobFiles = Readonly<Record<string, Uint8Array>>;

export type JobStatus =
  | { readonly state: 'absent' }
  | { readonly state: 'pending'; readonly fraction: number }
  | { readonly state: 'failed'; readonly reason: string }
  | { readonly state: 'done'; readonly files: JobFiles };

/** A job's failure that trying again would not mend. After any other error, the queue gives it another try. */
export class PermanentFailure {
  readonly _tag = 'PermanentFailure';
  constructor(readonly reason: string) {}
}

export interface JobConsumer<Payload, Needs> {
  readonly concurrency: number;
  /** It is interrupted when the worker closes, and its job then goes back to the queue. */
  readonly runJob: (
    id: string,
    payload: Payload,
    onFraction: (fraction: number) => void,
  ) => Effect.Effect<JobFiles, PermanentFailure | SunstackError, Needs>;
  /** Hears of trouble that the worker outlasts, such as a lost connection. */
  readonly onError: (message: string) => void;
}

export interface JobQueue<Payload> {
  /** The address, without any password. */
  readonly name: string;
  readonly putFile: (bytes: Uint8Array) => Effect.Effect<void, SunstackError>;
  /** Puts off a file's expiry, and says whether it is still there. */
  readonly renewFile: (hash: string) => Effect.Effect<boolean, SunstackError>;
  /** Gives nothing for a file that is missing or damaged. */
  readonly getFile: (hash: string) => Effect.Effect<Uint8Array | undefined, SunstackError>;
  /** Adding an id that is already there does nothing. */
  readonly add: (id: string, payload: Payload) => Effect.Effect<void, SunstackError>;
  readonly status: (id: string) => Effect.Effect<JobStatus, SunstackError>;
  readonly remove: (id: string) => Effect.Effect<void, SunstackError>;
  /** The builds that connected workers run, or nothing if this Redis will not list its clients. */
  readonly workerBuilds: Effect.Effect<string[] | undefined, SunstackError>;
  /** Takes jobs in the background until the scope closes. */
  readonly consume: <Needs>(
    consumer: JobConsumer<Payload, Needs>,
  ) => Effect.Effect<void, SunstackError, Needs | Scope.Scope>;
}
