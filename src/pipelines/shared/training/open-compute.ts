import * as Effect from 'effect/Effect';
import type * as Scope from 'effect/Scope';
import { computeOnOneThread, type Compute } from '../../../core/learning/training/parallel.js';
import type { BackEnd } from '../../../core/results/back-end.js';
import type { SunstackError } from '../../../core/validation/errors.js';
import type { Device } from '../../../effects/device.js';
import { TensorFlow } from '../../../effects/tensorflow/service.js';
import { rulesToSend } from '../../../effects/threads/thread-rules.js';
import { threadToolsOf } from '../../../effects/threads/thread-tools.js';
import { startTrainingThreads } from '../../../effects/threads/training-threads.js';
import { canGoToThreads, type LoadedMarket } from '../../../effects/user-rules/market.js';

/** An update has four to six parts by default, and each thread costs 60 MB. */
const MOST_THREADS = 8;
/** Training that is shorter than this is over before another thread could help. */
const WORTH_A_THREAD_MS = 1000;

/** TensorFlow.js on this thread, with as many others as will help, for as long as the scope. */
export const openCompute = (
  market: LoadedMarket,
  device: Device,
  threads: number,
  workMs: number,
): Effect.Effect<{ compute: Compute; backEnd: BackEnd }, SunstackError, TensorFlow | Scope.Scope> =>
  Effect.gen(function* () {
    const { kernels, backEnd } = yield* (yield* TensorFlow).start(device);
    const workspace = yield* Effect.acquireRelease(Effect.sync(kernels.openWorkspace), ({ close }) =>
      Effect.sync(close),
    );
    const alone = computeOnOneThread(kernels, threadToolsOf(workspace, market.rules));
    const workers = Math.min(threads, MOST_THREADS, Math.ceil(workMs / WORTH_A_THREAD_MS)) - 1;
    if (workers < 1 || !kernels.areFused || !canGoToThreads(market)) return { compute: alone, backEnd };
    const { helping } = yield* startTrainingThreads(workers, rulesToSend(market));
    return { compute: helping(alone), backEnd };
  });
