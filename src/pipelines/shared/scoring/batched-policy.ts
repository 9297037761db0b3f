// What a sweep and a report's replays both need of a policy, in either market.
import * as Effect from 'effect/Effect';
import type * as Scope from 'effect/Scope';
import { tradingContextsOf } from '../../../core/learning/trading/contexts.js';
import type { BackEnd } from '../../../core/results/back-end.js';
import type { Scenario } from '../../../core/scenario/scenario.js';
import type { Series } from '../../../core/series/series.js';
import type { SunstackError } from '../../../core/validation/errors.js';
import { attempt } from '../../../effects/attempt.js';
import type { Device } from '../../../effects/device.js';
import { isTradingModel, type Model, type TradingModelFile } from '../../../effects/onnx/model-file.js';
import { withNarrowContext } from '../../../effects/onnx/narrow-context.js';
import type { TradingSeries } from '../../../effects/onnx/play-trading-batch.js';
import type { PolicyRunner } from '../../../effects/onnx/policy-runner.js';
import { openPolicy, openTradingPolicy, type OnnxRuntime } from '../../../effects/onnx/runtime.js';
import type { TradingRunner } from '../../../effects/onnx/trading-runner.js';
import type { ReplayableChoice } from '../policies/choice.js';

/** A model has the pair for its market: the bytes that threads are sent, and this thread's runner. */
export interface BatchedPolicy {
  readonly model?: Model;
  readonly runner?: PolicyRunner;
  readonly tradingModel?: TradingModelFile;
  readonly tradingRunner?: TradingRunner;
  readonly backEnd?: BackEnd;
}

export const openForBatches = (
  choice: ReplayableChoice,
  device: Device,
): Effect.Effect<BatchedPolicy, SunstackError, OnnxRuntime | Scope.Scope> =>
  Effect.gen(function* () {
    if (choice.kind === 'constant') return {};
    const stored = choice.model;
    if (isTradingModel(stored)) {
      const tradingRunner = yield* openTradingPolicy(stored, device);
      return { tradingModel: stored, tradingRunner, backEnd: tradingRunner.backEnd };
    }
    const model = yield* attempt(() => withNarrowContext(stored));
    const runner = yield* openPolicy(model, device);
    return { model, runner, backEnd: runner.backEnd };
  });

/** `series` is at the prices that the scenario pays. */
export const tradingSeriesOf = (
  choice: ReplayableChoice,
  scenario: Scenario,
  series: Series,
): TradingSeries =>
  choice.kind === 'constant'
    ? { series, action: choice.action }
    : { series, contexts: tradingContextsOf(series, scenario, choice.model.card.typicalDay) };
