import * as Cause from 'effect/Cause';
import * as Effect from 'effect/Effect';
import * as Exit from 'effect/Exit';
import * as Layer from 'effect/Layer';
import type { SunstackError } from '../../core/validation/errors.js';
import { FilesLive, type Files } from '../../effects/files/files.js';
import { OnnxRuntimeLive, type OnnxRuntime } from '../../effects/onnx/runtime.js';
import { Progress, type ProgressUpdate } from '../../effects/progress.js';
import { SolverLive, type Solver } from '../../effects/solver.js';
import { TensorFlowLive, type TensorFlow } from '../../effects/tensorflow/service.js';

/** @internal */
export type Services = Files | OnnxRuntime | Progress | Solver | TensorFlow;

export interface Controls {
  readonly signal?: AbortSignal;
  readonly onProgress?: (update: ProgressUpdate) => void;
  readonly onNotice?: (message: string) => void;
}

const ignore = (): void => undefined;

/** Runs a pipeline on the real services. It rejects with the pipeline's own error, or the signal's reason. @internal */
export async function run<T>(
  pipeline: Effect.Effect<T, SunstackError, Services>,
  controls: Controls = {},
): Promise<T> {
  const { signal, onProgress: update = ignore, onNotice = ignore } = controls;
  signal?.throwIfAborted();
  const progress = Layer.succeed(Progress, { update, notice: (message) => onNotice(message) });
  const services = Layer.mergeAll(FilesLive, OnnxRuntimeLive, SolverLive, TensorFlowLive, progress);
  const exit = await Effect.runPromiseExit(Effect.provide(pipeline, services), { signal });
  if (Exit.isSuccess(exit)) return exit.value;
  signal?.throwIfAborted();
  throw Cause.squash(exit.cause);
}
