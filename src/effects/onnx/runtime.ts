import * as Context from 'effect/Context';
import * as Effect from 'effect/Effect';
import * as Layer from 'effect/Layer';
import type * as Scope from 'effect/Scope';
import type { SunstackError } from '../../core/validation/errors.js';
import { attemptAsync } from '../attempt.js';
import type { Device } from '../device.js';
import type { Model } from './model-file.js';
import type { PolicyRunner } from './policy-runner.js';

export class OnnxRuntime extends Context.Tag('sunstack/OnnxRuntime')<
  OnnxRuntime,
  { readonly open: (model: Model, device: Device) => Effect.Effect<PolicyRunner, SunstackError, Scope.Scope> }
>() {}

export const OnnxRuntimeLive: Layer.Layer<OnnxRuntime> = Layer.succeed(OnnxRuntime, {
  open: (model, device) =>
    Effect.acquireRelease(
      // Loaded on first use, so that commands that play no model start sooner.
      attemptAsync(async () => (await import('./open-runner.js')).openRunner(model, device)),
      (runner) => Effect.promise(() => runner.release()),
    ),
});

export const openPolicy = (
  model: Model,
  device: Device,
): Effect.Effect<PolicyRunner, SunstackError, OnnxRuntime | Scope.Scope> =>
  Effect.flatMap(OnnxRuntime, (runtime) => runtime.open(model, device));
