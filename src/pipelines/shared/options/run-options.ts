import { availableParallelism } from 'node:os';
import * as Effect from 'effect/Effect';
import { readDesign, type Design } from '../../../core/plant/design.js';
import type { InputError } from '../../../core/validation/errors.js';
import type { Device } from '../../../effects/device.js';
import { badInput, validated } from '../../../effects/failures.js';
import type { DataOptions } from './data-options.js';
import type { ScenarioOptions } from './market-options.js';

export interface RunOptions extends ScenarioOptions, DataOptions {
  readonly seed?: number;
  readonly device?: Device;
  /** Replace outputs that already exist. */
  readonly force?: boolean;
}

export const DEFAULT_SEED = 1;
export const MAX_SEED = 2 ** 32 - 1;

export const resolveSeed = (seed: number = DEFAULT_SEED): Effect.Effect<number, InputError> =>
  Number.isInteger(seed) && seed >= 0 && seed <= MAX_SEED
    ? Effect.succeed(seed)
    : badInput(`--seed must be a whole number from 0 to ${MAX_SEED}, not ${seed}`);

const MAX_CONCURRENCY = 256;

const upToMostAtOnce = (
  flag: string,
  count: number = threadsForEach(1),
): Effect.Effect<number, InputError> =>
  Number.isInteger(count) && count >= 1 && count <= MAX_CONCURRENCY
    ? Effect.succeed(count)
    : badInput(`${flag} must be from 1 to ${MAX_CONCURRENCY}, not ${count}`);

export const resolveConcurrency = (jobs?: number): Effect.Effect<number, InputError> =>
  upToMostAtOnce('--jobs', jobs);

export const resolveThreads = (threads?: number): Effect.Effect<number, InputError> =>
  upToMostAtOnce('--threads', threads);

/** The threads that each of some jobs may have, so that together they fill the cores and no more. */
export const threadsForEach = (jobsAtOnce: number, cores: number = availableParallelism()): number =>
  Math.min(MAX_CONCURRENCY, Math.max(1, Math.floor(cores / jobsAtOnce)));

export const resolveDesign = (
  design: string | Design,
  source = '--design',
): Effect.Effect<Design, InputError> => validated(source, readDesign(design));

export const resolveOptionalDesign = (
  design: string | Design | undefined,
): Effect.Effect<Design | undefined, InputError> =>
  design === undefined ? Effect.succeed(undefined) : resolveDesign(design);
