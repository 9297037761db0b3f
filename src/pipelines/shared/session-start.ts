// What starts live bidding, in either market.
import * as Effect from 'effect/Effect';
import type { BiddingStart } from '../../core/market/bid-request.js';
import type { RuleSet } from '../../core/market/rule-set.js';
import { readDesign, type Design } from '../../core/plant/design.js';
import type { Scenario } from '../../core/scenario/scenario.js';
import { observationsBefore, stepMinutesSchema, type Observation } from '../../core/series/observations.js';
import { NO_SOURCE } from '../../core/validation/checked.js';
import type { InputError, SunstackError } from '../../core/validation/errors.js';
import { badInput, validated } from '../../effects/failures.js';
import type { Files } from '../../effects/files/files.js';
import { isTradingModel, type Model, type TradingModelFile } from '../../effects/onnx/model-file.js';
import type { ScenarioOptions } from './options/market-options.js';
import { choosePolicyAndMarket } from './policies/choice.js';
import type { LoadedModel } from './policies/load-model.js';

/** `call` is what was asked for, and `instead` what a model of the other market takes. */
export const hourAheadModelOf = (
  { model }: LoadedModel,
  call: string,
  instead: string,
): Effect.Effect<Model, InputError> =>
  isTradingModel(model)
    ? badInput(
        `${call} is for the hour-ahead market, and this policy is for the two-settlement one. Use ${instead}.`,
      )
    : Effect.succeed(model);

export const tradingModelOf = (
  { model }: LoadedModel,
  call: string,
  instead: string,
): Effect.Effect<TradingModelFile, InputError> =>
  isTradingModel(model)
    ? Effect.succeed(model)
    : badInput(
        `${call} is for the two-settlement market, and this policy is for the hour-ahead one. Use ${instead}.`,
      );

interface Start<Row> {
  readonly scenario: Scenario;
  readonly rules: RuleSet;
  readonly design: Design;
  readonly stepMinutes: number;
  readonly history: readonly Omit<Row, 'timestamp'>[];
}

/** The options, with the model's own for those that are left out. */
export const resolveStart = <Row extends Observation>(
  policy: LoadedModel,
  options: ScenarioOptions & Omit<BiddingStart, 'history'> & { readonly history?: readonly Row[] },
): Effect.Effect<Start<Row>, SunstackError, Files> =>
  Effect.gen(function* () {
    const { scenario, rules } = (yield* choosePolicyAndMarket({ ...options, policy })).market;
    const { card } = policy.model;
    const {
      start,
      history = [],
      design = card.design,
      stepMinutes = card.trainedOn[0].stepMinutes,
    } = options;
    yield* validated(NO_SOURCE, stepMinutesSchema.check(stepMinutes, 'stepMinutes'));
    return {
      scenario,
      rules,
      stepMinutes,
      design: yield* validated('design', readDesign(design)),
      history: yield* validated(
        NO_SOURCE,
        observationsBefore('history', history, Date.parse(start), stepMinutes),
      ),
    };
  });
