import * as Context from 'effect/Context';
import * as Effect from 'effect/Effect';
import * as Layer from 'effect/Layer';
import type { SunstackError } from '../../core/validation/errors.js';
import { FilesLive, type Files } from '../../effects/files/files.js';
import { HttpLive, type Http } from '../../effects/http/service.js';
import { OnnxRuntimeLive, type OnnxRuntime } from '../../effects/onnx/runtime.js';
import { JobProcessesLive, type JobProcesses } from '../../effects/processes/service.js';
import { Progress, type ProgressUpdate } from '../../effects/progress.js';
import { JobQueuesLive, type JobQueues } from '../../effects/queue/service.js';
import { SolverLive, type Solver } from '../../effects/solver.js';
import { TensorFlowLive, type TensorFlow } from '../../effects/tensorflow/service.js';
import { toPromise } from '../../effects/to-promise.js';

/** @internal */
export type Services = Files | Http | JobProcesses | JobQueues | OnnxRuntime | Progress | Solver | TensorFlow;

export interface Controls {
  readonly signal?: AbortSignal;
  readonly onProgress?: (update: ProgressUpdate) => void;
  readonly onNotice?: (message: string) => void;
}

/** These hold nothing between runs, so they are built once and not for each request to the HTTP service. */
const statelessServices = Layer.mergeAll(
  HttpLive,
  JobProcessesLive,
  JobQueuesLive,
  OnnxRuntimeLive,
  SolverLive,
  TensorFlowLive,
).pipe(Layer.build, Effect.scoped, Effect.runSync);

const ignore = (): void => undefined;

/**
 * Runs a pipeline on the real services, or on `replacements` for those that it provides. It rejects with the
 * pipeline's own error, or the signal's reason. @internal
 */
export async function run<T>(
  pipeline: Effect.Effect<T, SunstackError, Services>,
  controls: Controls = {},
  replacements?: Layer.Layer<never>,
): Promise<T> {
  const { signal, onProgress: update = ignore, onNotice = ignore } = controls;
  const progress = { update, notice: (message: string) => onNotice(message) };
  const replaced = replacements === undefined ? pipeline : Effect.provide(pipeline, replacements);
  const services = Context.add(statelessServices, Progress, progress);
  return toPromise(replaced.pipe(Effect.provide(FilesLive), Effect.provide(services)), signal);
}
