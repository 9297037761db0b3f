import * as Effect from 'effect/Effect';
import type { Action } from '../core/market/action.js';
import { bidBreachesOf } from '../core/market/bid-law.js';
import type { Decision } from '../core/market/interval.js';
import { describeBreach } from '../core/market/laws.js';
import type { RuleSet } from '../core/market/rule-set.js';
import { physical, published } from '../core/market/rules/rule-sets.js';
import type { Bids } from '../core/plant/bids.js';
import { readDesign, type Design } from '../core/plant/design.js';
import type { Plant } from '../core/plant/plant.js';
import { bidNotices } from '../core/results/notices/training-conditions.js';
import type { Observation } from '../core/series/observations.js';
import { byChannel, CHANNELS, scalePrices, type Channel, type Series } from '../core/series/series.js';
import { formatInstant, MS_PER_MINUTE, parseInstant } from '../core/series/time.js';
import { placeBids } from '../core/simulation/step.js';
import { accept } from '../core/validation/checked.js';
import { InputError, RunError, type SunstackError } from '../core/validation/errors.js';
import { attempt } from '../effects/attempt.js';
import type { Files } from '../effects/files/files.js';
import type { PolicyRunner } from '../effects/onnx/policy-runner.js';
import {
  checkBiddingState,
  checkStepMinutes,
  lastWeekOf,
  observationsBefore,
  withChecksum,
  type BiddingState,
} from './shared/bidding-state.js';
import { resolveMarket, type ScenarioOptions } from './shared/options/market-options.js';
import { choosePolicyAndMarket } from './shared/policies/choice.js';
import type { LoadedModel } from './shared/policies/load-model.js';

export interface BiddingOptions extends ScenarioOptions {
  /** When the first interval to bid starts, in ISO 8601 with an offset. */
  readonly start: string;
  /** The intervals just before `start`, oldest first. A week of them makes the first bids as good as any. */
  readonly history?: readonly Observation[];
  readonly design?: string | Design;
  readonly stepMinutes?: number;
}

export interface BidRequest {
  /** The measured state of charge, as a fraction. */
  readonly soc: number;
  /** The interval that was last bid. It is left out of the first request alone. */
  readonly observed?: Observation;
}

export interface Bid {
  /** When the interval that is bid starts. */
  readonly timestamp: string;
  readonly bids: Bids;
  readonly action: Action;
  readonly forecast: Readonly<Record<Channel, number>>;
  /** Ways in which this bid lies outside what the policy was trained for. Each is repeated while it holds. */
  readonly notices: readonly string[];
}

function refusePublished(rules: RuleSet): void {
  if (rules.name === published.name) {
    throw new InputError(
      'live bidding refuses the published rules, whose bids can pass the limits of the connection. Set rules to physical.',
    );
  }
}

export const startBiddingState = (
  policy: LoadedModel,
  options: BiddingOptions,
): Effect.Effect<{ state: BiddingState; rules: RuleSet }, SunstackError, Files> =>
  Effect.flatMap(choosePolicyAndMarket({ ...options, policy }), ({ market: { scenario, rules } }) =>
    attempt(() => {
      refusePublished(rules);
      const { card } = policy.model;
      const { history = [], design = card.design, stepMinutes = card.trainedOn[0].stepMinutes } = options;
      checkStepMinutes(stepMinutes);
      const { text: next, ms } = parseInstant('start', options.start);
      const state = withChecksum({
        policySha256: policy.sha256,
        rules: rules.name,
        scenario,
        design: accept('design', readDesign(design)),
        stepMinutes,
        next,
        hasBid: false,
        history: lastWeekOf(observationsBefore('history', history, ms, stepMinutes), stepMinutes),
      });
      return { state, rules };
    }),
  );

export const resumeBiddingState = (
  policy: LoadedModel,
  saved: unknown,
  options: Pick<ScenarioOptions, 'rules'>,
): Effect.Effect<{ state: BiddingState; rules: RuleSet }, SunstackError, Files> =>
  Effect.gen(function* () {
    const state = yield* attempt(() => checkBiddingState(saved, policy));
    const { scenario, rules } = yield* resolveMarket({ rules: options.rules }, state.scenario);
    yield* attempt(() => refusePublished(rules));
    // A state that was saved under the published rules keeps its history, and goes on under lawful ones.
    return state.rules === published.name
      ? { state: withChecksum({ ...state, scenario, rules: rules.name }), rules }
      : { state, rules };
  });

function observing(state: BiddingState, observed: Observation | undefined): BiddingState {
  if (state.hasBid !== (observed !== undefined)) {
    throw new InputError(
      state.hasBid
        ? `observed is needed: the interval of ${state.next} has been bid`
        : 'the first request takes no observed: earlier intervals go in history',
    );
  }
  if (observed === undefined) return withChecksum({ ...state, hasBid: true });
  const { ms, offsetMinutes } = parseInstant('start', state.next);
  const nextMs = ms + state.stepMinutes * MS_PER_MINUTE;
  const history = lastWeekOf(
    [...state.history, ...observationsBefore('observed', [observed], nextMs, state.stepMinutes)],
    state.stepMinutes,
  );
  // An observation's own offset is followed, so that timestamps keep up with the clocks.
  const offset =
    observed.timestamp === undefined
      ? offsetMinutes
      : parseInstant('observed', observed.timestamp).offsetMinutes;
  return withChecksum({ ...state, next: formatInstant(nextMs, offset), history });
}

function lawfulBids(rules: RuleSet, plant: Plant, decision: Decision): Bids {
  const { energyMw, reserveMw, regUpMw, regDownMw } = placeBids(rules, plant, decision);
  const bids = { energyMw, reserveMw, regUpMw, regDownMw };
  const breach = bidBreachesOf(plant, bids).at(0);
  if (breach === undefined) return bids;
  const message = `no bid is given: the rules "${rules.name}" broke the bid law, which ${describeBreach(breach)}`;
  throw rules === physical ? new RunError(message) : new InputError(message);
}

/** The next interval's bids, and the state to bring to the request after it. The state given is not changed. */
export async function nextBid(
  runner: PolicyRunner,
  rules: RuleSet,
  before: BiddingState,
  { soc, observed }: BidRequest,
): Promise<{ bid: Bid; state: BiddingState }> {
  if (typeof soc !== 'number' || !(soc >= 0 && soc <= 1))
    throw new InputError('soc must be a fraction from 0 to 1');
  if (rules.name !== before.rules)
    throw new InputError(`state was saved under the rules ${before.rules}, not ${rules.name}`);
  refusePublished(rules);
  const state = observing(before, observed);
  const { scenario, design, stepMinutes, history, next } = state;
  const row = history.length;
  const past: Series = {
    startMs: Date.parse(next) - row * stepMinutes * MS_PER_MINUTE,
    stepMinutes,
    utcOffsetMinutes: new Int16Array(row),
    ...byChannel((channel) => Float64Array.from(history, (each) => each[channel])),
  };

  const plant = { design, scenario, stepHours: stepMinutes / 60 };
  const { decision, forecast } = await runner.decideNext(scalePrices(past, scenario), plant, { soc });
  const bid = {
    timestamp: next,
    bids: lawfulBids(rules, plant, decision),
    action: decision.action,
    forecast: byChannel((channel) => forecast[CHANNELS.indexOf(channel)]),
    notices: bidNotices(runner.card, { rules, scenario, design }, past, soc),
  };
  return { bid, state };
}
