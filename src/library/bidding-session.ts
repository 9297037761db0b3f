import { TRADING_CALLS } from '../core/live/call-order.js';
import { bidRequestSchema, type BidRequest } from '../core/market/bid-request.js';
import type { RuleSet } from '../core/market/rule-set.js';
import { accept, NO_SOURCE } from '../core/validation/checked.js';
import { InputError } from '../core/validation/errors.js';
import type { Device } from '../effects/device.js';
import type { Model } from '../effects/onnx/model-file.js';
import { openRunner } from '../effects/onnx/open-runner.js';
import { toPromise } from '../effects/to-promise.js';
import {
  nextBid,
  resumeBiddingState,
  startBiddingState,
  type Bid,
  type BiddingOptions,
} from '../pipelines/bid.js';
import { withChecksum, type BiddingState, type LiveState } from '../pipelines/shared/bidding-state.js';
import type { ScenarioOptions } from '../pipelines/shared/options/market-options.js';
import type { LoadedModel } from '../pipelines/shared/policies/load-model.js';
import { run } from '../pipelines/shared/run-pipeline.js';
import { hourAheadModelOf } from '../pipelines/shared/session-start.js';
import { checkOptions, checkPolicy } from './check-options.js';
import { takingTurns } from './turns.js';

export interface BiddingSession {
  /** Lawful bids for the next interval. A request that is refused changes nothing. */
  readonly bid: (request: BidRequest) => Promise<Bid>;
  /** Plain JSON, for `resumeBidding`. */
  readonly save: () => BiddingState;
  readonly close: () => Promise<void>;
}

/** For callers with no compiler. */
const REFUSED_CALLS = Object.fromEntries(
  TRADING_CALLS.map((call) => {
    const message = `${call} is for the two-settlement market, and this session is in the hour-ahead one. The call that is due is bid.`;
    return [call, () => Promise.reject(new InputError(message))];
  }),
);

async function sessionFrom(
  model: Model,
  first: { state: LiveState; rules: RuleSet },
  device: Device = 'auto',
): Promise<BiddingSession> {
  const runner = await openRunner(model, device);
  let { state } = first;
  const { inTurn, close } = takingTurns(runner.release);

  return {
    ...REFUSED_CALLS,
    bid: (request) =>
      inTurn(async () => {
        const checked = accept(NO_SOURCE, bidRequestSchema.check(request, ''));
        // A bid needs none of the services that `run` sets up, and should not wait for them.
        const next = await toPromise(nextBid(runner, first.rules, state, checked));
        ({ state } = next);
        return next.bid;
      }),
    save: () => structuredClone(withChecksum(state)),
    close,
  };
}

export async function startBidding(
  policy: LoadedModel,
  given: BiddingOptions & { readonly device?: Device },
): Promise<BiddingSession> {
  checkPolicy('startBidding', policy);
  const model = await toPromise(hourAheadModelOf(policy, 'startBidding', 'startTrading'));
  const options = checkOptions('startBidding', given, ['start']);
  return sessionFrom(model, await run(startBiddingState(policy, options)), options.device);
}

/** `rules` is needed only if the state was saved under rules of your own, or under the published ones. */
export async function resumeBidding(
  policy: LoadedModel,
  saved: BiddingState,
  given: Pick<ScenarioOptions, 'rules'> & { readonly device?: Device } = {},
): Promise<BiddingSession> {
  checkPolicy('resumeBidding', policy);
  const model = await toPromise(hourAheadModelOf(policy, 'resumeBidding', 'resumeTrading'));
  const options = checkOptions('resumeBidding', given);
  return sessionFrom(model, await run(resumeBiddingState(policy, saved, options)), options.device);
}
