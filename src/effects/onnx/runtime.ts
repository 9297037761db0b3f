import * as Context from 'effect/Context';
import * as Effect from 'effect/Effect';
import * as Layer from 'effect/Layer';
import type * as Scope from 'effect/Scope';
import type { SunstackError } from '../../core/validation/errors.js';
import { attemptAsync } from '../attempt.js';
import type { Device } from '../device.js';
import type { Model, TradingModelFile } from './model-file.js';
import type { Released } from './one-device.js';
import type { PolicyRunner } from './policy-runner.js';
import type { TradingRunner } from './trading-runner.js';

export class OnnxRuntime extends Context.Tag('sunstack/OnnxRuntime')<
  OnnxRuntime,
  {
    readonly open: (model: Model, device: Device) => Effect.Effect<PolicyRunner, SunstackError, Scope.Scope>;
    readonly openTrading: (
      model: TradingModelFile,
      device: Device,
    ) => Effect.Effect<TradingRunner, SunstackError, Scope.Scope>;
  }
>() {}

const untilScopeEnds = <Runner>(
  open: () => Promise<Runner & Released>,
): Effect.Effect<Runner, SunstackError, Scope.Scope> =>
  Effect.acquireRelease(attemptAsync(open), (runner) => Effect.promise(() => runner.release()));

// Loaded on first use, so that commands that play no model start sooner.
export const OnnxRuntimeLive: Layer.Layer<OnnxRuntime> = Layer.succeed(OnnxRuntime, {
  open: (model, device) =>
    untilScopeEnds(async () => (await import('./open-runner.js')).openRunner(model, device)),
  openTrading: (model, device) =>
    untilScopeEnds(async () => (await import('./open-trading-runner.js')).openTradingRunner(model, device)),
});

export const openPolicy = (
  model: Model,
  device: Device,
): Effect.Effect<PolicyRunner, SunstackError, OnnxRuntime | Scope.Scope> =>
  Effect.flatMap(OnnxRuntime, (runtime) => runtime.open(model, device));

export const openTradingPolicy = (
  model: TradingModelFile,
  device: Device,
): Effect.Effect<TradingRunner, SunstackError, OnnxRuntime | Scope.Scope> =>
  Effect.flatMap(OnnxRuntime, (runtime) => runtime.openTrading(model, device));
