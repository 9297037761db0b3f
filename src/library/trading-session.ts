import type * as Effect from 'effect/Effect';
import { dueIn, refuseCall, type Due, type TradingCall } from '../core/live/call-order.js';
import {
  commitRequestKeys,
  offerRequestKeys,
  pricesRequestKeys,
  type CommitRequest,
  type OfferRequest,
  type PricesRequest,
} from '../core/live/requests.js';
import type { RuleSet } from '../core/market/rule-set.js';
import { accept, NO_SOURCE } from '../core/validation/checked.js';
import type { SunstackError } from '../core/validation/errors.js';
import { objectOf, type KeySchemas, type ObjectOf } from '../core/validation/object-schema.js';
import type { Device } from '../effects/device.js';
import { validated } from '../effects/failures.js';
import type { TradingModelFile } from '../effects/onnx/model-file.js';
import { openTradingRunner } from '../effects/onnx/open-trading-runner.js';
import { toPromise } from '../effects/to-promise.js';
import type { ScenarioOptions } from '../pipelines/shared/options/market-options.js';
import type { LoadedModel } from '../pipelines/shared/policies/load-model.js';
import { run } from '../pipelines/shared/run-pipeline.js';
import { tradingModelOf } from '../pipelines/shared/session-start.js';
import {
  savedTrading,
  type LiveTrading,
  type TradingSessionState,
} from '../pipelines/shared/trading-state.js';
import { resumeTradingState, startTradingState, type TradingOptions } from '../pipelines/trade-start.js';
import {
  livePolicy,
  nextCommitments,
  nextOffer,
  takePrices,
  type Answered,
  type CommitReply,
  type OfferReply,
  type PricesReply,
} from '../pipelines/trade.js';
import { checkOptions, checkPolicy } from './check-options.js';
import { takingTurns } from './turns.js';

/** Live bidding in the two-settlement market. A call that is refused changes nothing. */
export interface TradingSession {
  /** The call to make next. Every reply says so too. */
  readonly due: () => Due;
  /** Tomorrow's commitments at gate closure, and today's when a session starts. */
  readonly commit: (request?: CommitRequest) => Promise<CommitReply>;
  /** Hands over the day-ahead prices of the hours that were last committed. */
  readonly prices: (request: PricesRequest) => Promise<PricesReply>;
  /** The next interval's curve. */
  readonly offer: (request: OfferRequest) => Promise<OfferReply>;
  /** Plain JSON, for `resumeTrading`. */
  readonly save: () => TradingSessionState;
  readonly close: () => Promise<void>;
}

const NO_BID = 'bid is for the hour-ahead market, and this session is in the two-settlement one';

async function sessionFrom(
  model: TradingModelFile,
  first: { state: LiveTrading; rules: RuleSet },
  device: Device = 'auto',
): Promise<TradingSession> {
  const runner = await openTradingRunner(model, device);
  let { state } = first;
  const policy = livePolicy(runner, first.rules, state);
  const { inTurn, close } = takingTurns(runner.release);

  function calling<Keys extends KeySchemas, Reply>(
    call: TradingCall,
    keys: Keys,
    answer: (request: ObjectOf<Keys>) => Effect.Effect<Answered<Reply>, SunstackError>,
  ): (request?: unknown) => Promise<Reply> {
    // A misspelt `commitments` must not be passed over, or the policy's own would take their place.
    const schema = objectOf(keys, { notAnObject: () => `${call} takes an object` });
    return (request = {}) =>
      inTurn(async () => {
        const answered = await toPromise(answer(accept(NO_SOURCE, schema.check(request, ''))));
        ({ state } = answered);
        return answered.reply;
      });
  }

  const session = {
    due: () => dueIn(state.dated),
    commit: calling('commit', commitRequestKeys, (request) => nextCommitments(policy, state, request)),
    prices: calling('prices', pricesRequestKeys, (request) => takePrices(state, request)),
    offer: calling('offer', offerRequestKeys, (request) => nextOffer(policy, state, request)),
    save: () => structuredClone(savedTrading(state)),
    close,
    // For callers with no compiler.
    bid: () => inTurn(() => toPromise(validated(NO_SOURCE, refuseCall(state.dated, NO_BID)))),
  };
  return session;
}

export async function startTrading(
  policy: LoadedModel,
  given: TradingOptions & { readonly device?: Device },
): Promise<TradingSession> {
  checkPolicy('startTrading', policy);
  const model = await toPromise(tradingModelOf(policy, 'startTrading', 'startBidding'));
  const options = checkOptions('startTrading', given, ['start', 'timezone']);
  return sessionFrom(model, await run(startTradingState(policy, options)), options.device);
}

/** `rules` is needed only if the state was saved under rules of your own. */
export async function resumeTrading(
  policy: LoadedModel,
  saved: TradingSessionState,
  given: Pick<ScenarioOptions, 'rules'> & { readonly device?: Device } = {},
): Promise<TradingSession> {
  checkPolicy('resumeTrading', policy);
  const model = await toPromise(tradingModelOf(policy, 'resumeTrading', 'resumeBidding'));
  const options = checkOptions('resumeTrading', given);
  return sessionFrom(model, await run(resumeTradingState(policy, saved, options)), options.device);
}
