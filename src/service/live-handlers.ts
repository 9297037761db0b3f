// Live bidding over HTTP, in either market. The client keeps the state, and a thread keeps only its open models.
import * as Effect from 'effect/Effect';
import type { TradingCall } from '../core/live/call-order.js';
import type { BidRequest } from '../core/market/bid-request.js';
import { ruleSets } from '../core/market/rules/rule-sets.js';
import { timestampSchema } from '../core/series/time.js';
import { NO_SOURCE } from '../core/validation/checked.js';
import type { InputError, SunstackError } from '../core/validation/errors.js';
import { attemptAsync } from '../effects/attempt.js';
import type { Device } from '../effects/device.js';
import { badInput, validated } from '../effects/failures.js';
import { FilesLive } from '../effects/files/files.js';
import { openRunner } from '../effects/onnx/open-runner.js';
import { openTradingRunner } from '../effects/onnx/open-trading-runner.js';
import type { PolicyRunner } from '../effects/onnx/policy-runner.js';
import type { OrtLoader } from '../effects/onnx/session.js';
import type { TradingRunner } from '../effects/onnx/trading-runner.js';
import { nextBid, startBiddingState } from '../pipelines/bid.js';
import { stateOfPolicy, withChecksum, type LiveState } from '../pipelines/shared/bidding-state.js';
import type { LoadedModel } from '../pipelines/shared/policies/load-model.js';
import { hourAheadModelOf, tradingModelOf } from '../pipelines/shared/session-start.js';
import { savedTrading, type LiveTrading } from '../pipelines/shared/trading-state.js';
import { requireOwnState, startTradingState } from '../pipelines/trade-start.js';
import {
  livePolicy,
  nextCommitments,
  nextOffer,
  takePrices,
  type Answered,
  type LivePolicy,
} from '../pipelines/trade.js';
import { json, type Reply } from './replies.js';
import { bodyOf, type ServiceRequest } from './request.js';
import {
  bidBodySchema,
  commitBodySchema,
  offerBodySchema,
  pricesBodySchema,
  type BidBody,
  type CommitBody,
} from './request-bodies.js';

const openedOnce = <Runner>(
  runners: Map<LoadedModel, Runner>,
  policy: LoadedModel,
  open: () => Promise<Runner>,
): Effect.Effect<Runner, SunstackError> =>
  Effect.gen(function* () {
    const runner = runners.get(policy) ?? (yield* attemptAsync(open));
    runners.set(policy, runner);
    return runner;
  });

const hourAheadRunners = new Map<LoadedModel, PolicyRunner>();
const tradingRunners = new Map<LoadedModel, TradingRunner>();

function requireNoOpening(opening: object): Effect.Effect<void, InputError> {
  const held = Object.keys(opening);
  return held.length > 0
    ? badInput(`${held.join(', ')} cannot go with state, which holds them`)
    : Effect.void;
}

const NO_START = badInput(`start must be ${timestampSchema.allowed}, unless state is given`);

/** The state that a request brings, or the first one of a new run of bids. */
function biddingStateFor(
  policy: LoadedModel,
  { state, ...opening }: Omit<BidBody, keyof BidRequest>,
): Effect.Effect<LiveState, SunstackError> {
  if (state !== undefined)
    return Effect.andThen(requireNoOpening(opening), validated(NO_SOURCE, stateOfPolicy(state, policy)));
  const { start, scenario = {}, ...rest } = opening;
  if (start === undefined) return NO_START;
  return startBiddingState(policy, { ...rest, start, set: [scenario] }).pipe(
    Effect.map((first) => first.state),
    Effect.provide(FilesLive),
  );
}

export const answerBid = (
  request: ServiceRequest,
  policy: LoadedModel,
  device: Device,
  load: OrtLoader,
): Effect.Effect<Reply, SunstackError> =>
  Effect.gen(function* () {
    const model = yield* hourAheadModelOf(policy, 'bid', 'commit, prices and offer');
    const { soc, observed, ...rest } = yield* bodyOf(request, bidBodySchema);
    const before = yield* biddingStateFor(policy, rest);
    const runner = yield* openedOnce(hourAheadRunners, policy, () => openRunner(model, device, load));
    const { bid, state } = yield* nextBid(runner, ruleSets[before.scenario.rules], before, { soc, observed });
    return json({ ...bid, state: withChecksum(state) });
  });

function tradingStateFor(
  policy: LoadedModel,
  { state, ...opening }: Omit<CommitBody, 'observed' | 'commitments' | 'plannedSoc'>,
): Effect.Effect<LiveTrading, SunstackError> {
  if (state !== undefined) return Effect.as(requireNoOpening(opening), state);
  const { start, timezone, scenario = {}, ...rest } = opening;
  if (start === undefined) return NO_START;
  if (timezone === undefined)
    return badInput("timezone must be the market's zone, such as America/Chicago, unless state is given");
  return startTradingState(policy, { ...rest, start, timezone, set: [scenario] }).pipe(
    Effect.map((first) => first.state),
    Effect.provide(FilesLive),
  );
}

export const answerTrading = (
  request: ServiceRequest,
  call: TradingCall,
  policy: LoadedModel,
  device: Device,
  load: OrtLoader,
): Effect.Effect<Reply, SunstackError> =>
  Effect.gen(function* () {
    const model = yield* tradingModelOf(policy, call, 'bid');
    const replying = (
      before: LiveTrading,
      answer: (live: LivePolicy) => Effect.Effect<Answered<object>, SunstackError>,
    ): Effect.Effect<Reply, SunstackError> =>
      Effect.gen(function* () {
        const rules = ruleSets[before.dated.book.scenario.rules];
        yield* requireOwnState(before, policy, rules);
        const runner = yield* openedOnce(tradingRunners, policy, () =>
          openTradingRunner(model, device, load),
        );
        const { reply, state } = yield* answer(livePolicy(runner, rules, before));
        return json({ ...reply, state: savedTrading(state) });
      });

    switch (call) {
      case 'commit': {
        const { observed, commitments, plannedSoc, ...rest } = yield* bodyOf(request, commitBodySchema);
        const state = yield* tradingStateFor(policy, rest);
        return yield* replying(state, (live) =>
          nextCommitments(live, state, { observed, commitments, plannedSoc }),
        );
      }
      case 'prices': {
        const { state, prices } = yield* bodyOf(request, pricesBodySchema);
        return yield* replying(state, () => takePrices(state, { prices }));
      }
      case 'offer': {
        const { state, ...offered } = yield* bodyOf(request, offerBodySchema);
        return yield* replying(state, (live) => nextOffer(live, state, offered));
      }
    }
  });
