// V8 normally compiles each stage of the rules apart, and boxes every number that passes between them. With room to
// inline a whole interval, it keeps them in registers, and the same code takes about two thirds of the time. The limits
// belong to the process, and compiling under wider ones takes longer, so they are widened only while a long batch plays.
import { setFlagsFromString } from 'node:v8';
import { isMainThread } from 'node:worker_threads';
import * as Effect from 'effect/Effect';

/** In bytes of bytecode: for one function, and two caps on all that is inlined into another. */
const LIMITS = [
  { flag: 'max-inlined-bytecode-size', usual: 460, wide: 1500 },
  { flag: 'max-inlined-bytecode-size-cumulative', usual: 920, wide: 8000 },
  { flag: 'max-inlined-bytecode-size-absolute', usual: 4600, wide: 8000 },
] as const;

/** A worker thread may be terminated before it can put them back. */
const areLimitsOursToSet = (): boolean =>
  isMainThread &&
  process.env.SUNSTACK_V8_FLAGS !== 'keep' &&
  !process.execArgv.some((argument) => /^--(max.inlined.bytecode|freeze.flags)/.test(argument));

const setLimits = (kind: 'usual' | 'wide'): void =>
  LIMITS.forEach((limit) => setFlagsFromString(`--${limit.flag}=${limit[kind]}`));

let worksUnderWay = 0;

/** Widens V8's limits on inlining until the work, and any that overlaps it, has ended. No result changes. */
export const withWideInlining = <A, E, R>(work: Effect.Effect<A, E, R>): Effect.Effect<A, E, R> =>
  Effect.suspend(() =>
    areLimitsOursToSet()
      ? Effect.acquireUseRelease(
          Effect.sync(() => worksUnderWay++ === 0 && setLimits('wide')),
          () => work,
          () => Effect.sync(() => --worksUnderWay === 0 && setLimits('usual')),
        )
      : work,
  );
