import * as Context from 'effect/Context';
import * as Effect from 'effect/Effect';
import * as Layer from 'effect/Layer';
import type * as Scope from 'effect/Scope';
import type { Device } from '../device.js';
import { attemptAsync, type SunstackError } from '../errors.js';
import type { Model } from './model-file.js';
import type { PolicyRunner } from './policy-runner.js';

export class OnnxRuntime extends Context.Tag('sunstack/OnnxRuntime')<
  OnnxRuntime,
  { readonly open: (model: Model, device: Device) => Effect.Effect<PolicyRunner, SunstackError, Scope.Scope> }
>() {}

export const OnnxRuntimeLive: Layer.Layer<OnnxRuntime> = Layer.succeed(OnnxRuntime, {
  open: (model, device) =>
    Effect.acquireRelease(
      // Loaded on first use, since the runner itself asks for this service.
      attemptAsync(async () => (await import('./open-runner.js')).openRunner(model, device)),
      (runner) => Effect.promise(() => runner.release()),
    ),
});
