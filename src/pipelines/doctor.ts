import * as Effect from 'effect/Effect';
import type { BackEnd } from '../core/results/back-end.js';
import type { Result } from '../core/results/result.js';
import type { SunstackError } from '../core/validation/errors.js';
import { attemptAsync } from '../effects/attempt.js';
import type { Files } from '../effects/files/files.js';
import { adviceOn } from '../effects/native-advice.js';
import { isTradingModel } from '../effects/onnx/model-file.js';
import { openRunner } from '../effects/onnx/open-runner.js';
import { openTradingRunner } from '../effects/onnx/open-trading-runner.js';
import { loadOrt, type OrtLoader } from '../effects/onnx/session.js';
import { versions } from '../effects/package.js';
import { Solver } from '../effects/solver.js';
import { loadModel, SHIPPED_MODELS_FOLDER } from './shared/policies/load-model.js';

export interface BackEndCheck {
  readonly job: 'training' | 'evaluation' | 'bound and MPC';
  readonly backEnd: string;
  readonly loads: boolean;
  readonly version?: string;
  readonly reason?: string;
}

export interface Diagnosis {
  /** Whether every job has a back end. */
  readonly ready: boolean;
  /** For each job, in the order in which `--device auto` tries them. */
  readonly checks: readonly BackEndCheck[];
  readonly versions: Result['versions'];
}

/** Tries every back end for real, and says why those that fail do. */
export const doctor = (): Effect.Effect<Diagnosis, SunstackError, Files | Solver> =>
  Effect.gen(function* () {
    const { model } = yield* loadModel(`${SHIPPED_MODELS_FOLDER}/caiso.onnx`);
    const check = <R>(
      job: BackEndCheck['job'],
      backEnd: string,
      start: Effect.Effect<BackEnd, SunstackError, R>,
      explain = (message: string): string => message.split('\n')[0],
    ): Effect.Effect<BackEndCheck, never, R> =>
      Effect.match(start, {
        onSuccess: ({ version }) => ({ job, backEnd, loads: true, version }),
        onFailure: ({ message }) => ({ job, backEnd, loads: false, reason: explain(message) }),
      });
    const onnx = (
      library: Parameters<OrtLoader>[0],
      device: 'cpu' | 'cuda',
    ): Effect.Effect<BackEnd, SunstackError> =>
      attemptAsync(async () => {
        const loaded = await loadOrt(library);
        const load: OrtLoader = (name) =>
          name === library ? Promise.resolve(loaded) : Promise.reject(new Error('passed over'));
        const runner = await (isTradingModel(model)
          ? openTradingRunner(model, device, load)
          : openRunner(model, device, load));
        await runner.release();
        return runner.backEnd;
      });
    const tensorFlow = (
      start: (backEnds: typeof import('../effects/tensorflow/back-end.js')) => Promise<{ backEnd: BackEnd }>,
    ): Effect.Effect<BackEnd, SunstackError> =>
      attemptAsync(async () => (await start(await import('../effects/tensorflow/back-end.js'))).backEnd);

    const checks = yield* Effect.all([
      check(
        'training',
        'tfjs-node-gpu on CUDA',
        tensorFlow(({ useNative }) => useNative('cuda')),
        (message) => adviceOn('@tensorflow/tfjs-node-gpu', true, message),
      ),
      check(
        'training',
        'tfjs-node-gpu',
        tensorFlow(({ useNative }) => useNative('auto')),
        (message) => adviceOn('@tensorflow/tfjs-node-gpu', false, message),
      ),
      check(
        'training',
        'tfjs-backend-wasm',
        tensorFlow(({ useWasm }) => useWasm()),
      ),
      check('evaluation', 'onnxruntime-node on CUDA', onnx('onnxruntime-node', 'cuda'), (message) =>
        adviceOn('onnxruntime-node', true, message),
      ),
      check('evaluation', 'onnxruntime-node', onnx('onnxruntime-node', 'cpu'), (message) =>
        adviceOn('onnxruntime-node', false, message),
      ),
      check('evaluation', 'onnxruntime-web', onnx('onnxruntime-web', 'cpu')),
      check(
        'bound and MPC',
        'highs',
        Effect.scoped(Effect.map((yield* Solver).open, ({ backEnd }) => backEnd)),
      ),
    ]);
    return {
      ready: checks.every(({ job }) => checks.some((other) => other.job === job && other.loads)),
      checks,
      versions: versions(),
    };
  });
