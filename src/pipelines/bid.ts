import * as Effect from 'effect/Effect';
import type { Action } from '../core/market/action.js';
import { bidBreachesOf } from '../core/market/bid-law.js';
import type { BiddingStart, BidRequest } from '../core/market/bid-request.js';
import type { Decision } from '../core/market/interval.js';
import type { RuleSet } from '../core/market/rule-set.js';
import { published } from '../core/market/rules/rule-sets.js';
import type { Bids } from '../core/plant/bids.js';
import type { Plant } from '../core/plant/plant.js';
import { bidNotices } from '../core/results/notices/training-conditions.js';
import { observationAt, type Observation } from '../core/series/observations.js';
import { byChannel, CHANNELS, scalePrices, type Channel, type Series } from '../core/series/series.js';
import { formatInstant, instantSchema, MS_PER_MINUTE } from '../core/series/time.js';
import { placeBids } from '../core/simulation/step.js';
import { NO_SOURCE } from '../core/validation/checked.js';
import type { InputError, SunstackError } from '../core/validation/errors.js';
import { attemptAsync } from '../effects/attempt.js';
import { badInput, validated } from '../effects/failures.js';
import type { Files } from '../effects/files/files.js';
import type { PolicyRunner } from '../effects/onnx/policy-runner.js';
import { checkBiddingState, lastWeekOf, type LiveState } from './shared/bidding-state.js';
import { requireNoBreach } from './shared/lawful-bids.js';
import { resolveMarket, type ScenarioOptions } from './shared/options/market-options.js';
import type { LoadedModel } from './shared/policies/load-model.js';
import { resolveStart } from './shared/session-start.js';

export interface BiddingOptions extends ScenarioOptions, BiddingStart {}

export interface Bid {
  /** When the interval that is bid starts. */
  readonly timestamp: string;
  readonly bids: Bids;
  readonly action: Action;
  readonly forecast: Readonly<Record<Channel, number>>;
  /** Ways in which this bid lies outside what the policy was trained for. Each is repeated while it holds. */
  readonly notices: readonly string[];
}

const requireLawful = (rules: RuleSet): Effect.Effect<void, InputError> =>
  rules.name === published.name
    ? badInput(
        'live bidding refuses the published rules, whose bids can pass the limits of the connection. Set rules to physical.',
      )
    : Effect.void;

/** The caller has checked `options` against `biddingStartKeys`. */
export const startBiddingState = (
  policy: LoadedModel,
  options: BiddingOptions,
): Effect.Effect<{ state: LiveState; rules: RuleSet }, SunstackError, Files> =>
  Effect.gen(function* () {
    const { scenario, rules, design, stepMinutes, history } = yield* resolveStart(policy, options);
    yield* requireLawful(rules);
    const state = {
      policySha256: policy.sha256,
      rules: rules.name,
      scenario,
      design,
      stepMinutes,
      next: options.start,
      hasBid: false,
      history: lastWeekOf(history, stepMinutes),
    };
    return { state, rules };
  });

export const resumeBiddingState = (
  policy: LoadedModel,
  saved: unknown,
  options: Pick<ScenarioOptions, 'rules'>,
): Effect.Effect<{ state: LiveState; rules: RuleSet }, SunstackError, Files> =>
  Effect.gen(function* () {
    const state = yield* validated(NO_SOURCE, checkBiddingState(saved, policy));
    const { scenario, rules } = yield* resolveMarket({ rules: options.rules }, state.scenario);
    yield* requireLawful(rules);
    // A state that was saved under the published rules keeps its history, and goes on under lawful ones.
    return state.rules === published.name
      ? { state: { ...state, scenario, rules: rules.name }, rules }
      : { state, rules };
  });

const observing = (
  state: LiveState,
  observed: Observation | undefined,
): Effect.Effect<LiveState, InputError> =>
  Effect.gen(function* () {
    const { hasBid, next, stepMinutes } = state;
    if (observed === undefined && hasBid)
      return yield* badInput(`observed is needed: the interval of ${next} has been bid`);
    if (observed === undefined) return { ...state, hasBid: true };
    if (!hasBid)
      return yield* badInput('the first request takes no observed: earlier intervals go in history');
    const due = yield* validated(NO_SOURCE, instantSchema.check(next, 'start'));
    const values = yield* validated(NO_SOURCE, observationAt('observed', observed, due.ms));
    // An observation's own offset is followed, so that timestamps keep up with the clocks.
    const { offsetMinutes } =
      observed.timestamp === undefined
        ? due
        : yield* validated(NO_SOURCE, instantSchema.check(observed.timestamp, 'observed'));
    return {
      ...state,
      next: formatInstant(due.ms + stepMinutes * MS_PER_MINUTE, offsetMinutes),
      history: lastWeekOf([...state.history, values], stepMinutes),
    };
  });

const historyAsSeries = ({ history, next, stepMinutes }: LiveState): Series => ({
  startMs: Date.parse(next) - history.length * stepMinutes * MS_PER_MINUTE,
  stepMinutes,
  utcOffsetMinutes: new Int16Array(history.length),
  // `Float64Array.from` with a function is several times slower, which tells on a bid.
  ...byChannel((channel) => new Float64Array(history.map((each) => each[channel]))),
});

/** An error that a user's own rules throw reaches that user unchanged. */
function lawfulBids(rules: RuleSet, plant: Plant, decision: Decision): Effect.Effect<Bids, SunstackError> {
  const { energyMw, reserveMw, regUpMw, regDownMw } = placeBids(rules, plant, decision);
  const bids = { energyMw, reserveMw, regUpMw, regDownMw };
  return Effect.as(requireNoBreach(rules, 'bid', bidBreachesOf(plant, bids)), bids);
}

/** The next interval's bids, and the state to bring to the request after it. The state given is not changed. */
export const nextBid = (
  runner: PolicyRunner,
  rules: RuleSet,
  before: LiveState,
  { soc, observed }: BidRequest,
): Effect.Effect<{ bid: Bid; state: LiveState }, SunstackError> =>
  Effect.gen(function* () {
    if (rules.name !== before.rules)
      return yield* badInput(`state was saved under the rules ${before.rules}, not ${rules.name}`);
    yield* requireLawful(rules);
    const state = yield* observing(before, observed);

    const { scenario, design, stepMinutes } = state;
    const past = historyAsSeries(state);
    const plant = { design, scenario, stepHours: stepMinutes / 60 };
    const { decision, forecast } = yield* attemptAsync(() =>
      runner.decideNext(scalePrices(past, scenario), plant, { soc }),
    );
    const bid = {
      timestamp: state.next,
      bids: yield* lawfulBids(rules, plant, decision),
      action: decision.action,
      forecast: byChannel((channel) => forecast[CHANNELS.indexOf(channel)]),
      notices: bidNotices(runner.card, { rules, scenario, design }, past, soc),
    };
    return { bid, state };
  });
