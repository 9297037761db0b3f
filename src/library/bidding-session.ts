import { hourAheadOnly } from '../effects/onnx/model-file.js';
import { bidRequestSchema, type BidRequest } from '../core/market/bid-request.js';
import type { RuleSet } from '../core/market/rule-set.js';
import { accept, NO_SOURCE } from '../core/validation/checked.js';
import { RunError } from '../core/validation/errors.js';
import type { Device } from '../effects/device.js';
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
import { checkOptions, checkPolicy } from './check-options.js';

export interface BiddingSession {
  /** Lawful bids for the next interval. A request that is refused changes nothing. */
  readonly bid: (request: BidRequest) => Promise<Bid>;
  /** Plain JSON, for `resumeBidding`. */
  readonly save: () => BiddingState;
  readonly close: () => Promise<void>;
}

async function sessionFrom(
  { model }: LoadedModel,
  first: { state: LiveState; rules: RuleSet },
  device: Device = 'auto',
): Promise<BiddingSession> {
  const runner = await openRunner(hourAheadOnly(model), device);
  let { state } = first;
  let closing: Promise<void> | undefined;
  // Calls take turns, so that two made at once cannot both build on the same state.
  let last: Promise<unknown> = Promise.resolve();
  const inTurn = <T>(work: () => Promise<T>): Promise<T> => (last = last.then(work, work));

  return {
    bid: (request) =>
      closing !== undefined
        ? Promise.reject(new RunError('the bidding session is closed'))
        : inTurn(async () => {
            const checked = accept(NO_SOURCE, bidRequestSchema.check(request, ''));
            // A bid needs none of the services that `run` sets up, and should not wait for them.
            const next = await toPromise(nextBid(runner, first.rules, state, checked));
            ({ state } = next);
            return next.bid;
          }),
    save: () => structuredClone(withChecksum(state)),
    close: () => (closing ??= inTurn(runner.release)),
  };
}

export async function startBidding(
  policy: LoadedModel,
  given: BiddingOptions & { readonly device?: Device },
): Promise<BiddingSession> {
  checkPolicy('startBidding', policy);
  const options = checkOptions('startBidding', given, ['start']);
  return sessionFrom(policy, await run(startBiddingState(policy, options)), options.device);
}

/** `rules` is needed only if the state was saved under rules of your own, or under the published ones. */
export async function resumeBidding(
  policy: LoadedModel,
  saved: BiddingState,
  given: Pick<ScenarioOptions, 'rules'> & { readonly device?: Device } = {},
): Promise<BiddingSession> {
  checkPolicy('resumeBidding', policy);
  const options = checkOptions('resumeBidding', given);
  return sessionFrom(policy, await run(resumeBiddingState(policy, saved, options)), options.device);
}
