// Starts or resumes live bidding in the two-settlement market. trade.ts has its calls.
import * as Effect from 'effect/Effect';
import { openBook, timestampOf, type MarketOffsets } from '../core/live/book.js';
import type { TradingStart } from '../core/live/requests.js';
import type { RuleSet } from '../core/market/rule-set.js';
import { instantSchema, MS_PER_MINUTE } from '../core/series/time.js';
import { NO_SOURCE } from '../core/validation/checked.js';
import type { InputError, SunstackError } from '../core/validation/errors.js';
import { badInput, validated } from '../effects/failures.js';
import type { Files } from '../effects/files/files.js';
import { resolveMarket, type ScenarioOptions } from './shared/options/market-options.js';
import { isSamePolicy, type LoadedModel } from './shared/policies/load-model.js';
import { resolveStart } from './shared/session-start.js';
import { offsetsIn, tradingStateSchema, type LiveTrading } from './shared/trading-state.js';

export interface TradingOptions extends ScenarioOptions, TradingStart {}

/** A wrong zone would put every commitment hours out, so a start that is not in UTC must agree with it. */
const startOnClock = (
  { start, timezone }: TradingStart,
  offsetAt: MarketOffsets,
  stepMinutes: number,
): Effect.Effect<string, InputError> =>
  Effect.gen(function* () {
    const { ms, offsetMinutes } = yield* validated(NO_SOURCE, instantSchema.check(start, 'start'));
    const local = timestampOf(offsetAt, ms);
    if (offsetMinutes !== 0 && offsetMinutes !== offsetAt(ms))
      return yield* badInput(
        `start is ${start}, when the clocks of ${timezone} show ${local}. Check the zone, and give start on its clock or in UTC.`,
      );
    const gridMinutes = 60 % stepMinutes === 0 ? stepMinutes : 1;
    if ((ms / MS_PER_MINUTE + offsetAt(ms)) % gridMinutes !== 0)
      return yield* badInput(
        `start must be the start of one of the market's ${stepMinutes}-minute intervals, not ${start}`,
      );
    return local;
  });

/** The caller has checked `options` against `tradingStartKeys`. */
export const startTradingState = (
  policy: LoadedModel,
  options: TradingOptions,
): Effect.Effect<{ state: LiveTrading; rules: RuleSet }, SunstackError, Files> =>
  Effect.gen(function* () {
    const { scenario, rules, design, stepMinutes, history } = yield* resolveStart(policy, options);
    const { timezone, soc: plannedSoc = scenario.battery.initialSoc } = options;
    const offsetAt = yield* validated(NO_SOURCE, offsetsIn(timezone));
    const next = yield* startOnClock(options, offsetAt, stepMinutes);
    const terms = { policySha256: policy.sha256, rules: rules.name, design, timezone };
    const dated = openBook({ scenario, stepMinutes, next, plannedSoc }, history, offsetAt);
    return { state: { terms, dated }, rules };
  });

/** Refuses the state of another policy, or of other rules. */
export function requireOwnState(
  { terms }: LiveTrading,
  policy: LoadedModel,
  rules: RuleSet,
): Effect.Effect<void, InputError> {
  if (!isSamePolicy(policy, terms.policySha256)) return badInput('state belongs to another policy');
  return rules.name === terms.rules
    ? Effect.void
    : badInput(`state was saved under the rules ${terms.rules}, not ${rules.name}`);
}

export const resumeTradingState = (
  policy: LoadedModel,
  saved: unknown,
  options: Pick<ScenarioOptions, 'rules'>,
): Effect.Effect<{ state: LiveTrading; rules: RuleSet }, SunstackError, Files> =>
  Effect.gen(function* () {
    const state = yield* validated(NO_SOURCE, tradingStateSchema.check(saved, 'state'));
    const { rules } = yield* resolveMarket({ rules: options.rules }, state.dated.book.scenario);
    yield* requireOwnState(state, policy, rules);
    return { state, rules };
  });
