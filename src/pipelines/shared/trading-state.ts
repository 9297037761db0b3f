// The saved state of live bidding in the two-settlement market.
import * as E from 'fp-ts/lib/Either.js';
import {
  dated,
  MOST_HOURS_AHEAD,
  trimmed,
  type DatedBook,
  type MarketOffsets,
} from '../../core/live/book.js';
import { commitmentKeys, priceKeys, tradingStartKeys } from '../../core/live/requests.js';
import { observationKeys, realTimePriceKey } from '../../core/series/observations.js';
import { refuse, type Checked } from '../../core/validation/checked.js';
import { objectOf, requiredNamesIn, type ObjectOf } from '../../core/validation/object-schema.js';
import { isRecord, settingAt } from '../../core/validation/records.js';
import { described, guarded, listOf, refined, titled, type Schema } from '../../core/validation/schema.js';
import { shown } from '../../core/validation/shown.js';
import { choiceOf, numberFrom, trueOrFalse, wholeNumberFrom } from '../../core/validation/value-schemas.js';
import { MAX_ZONE_LENGTH, offsetsOf } from '../../tables/cells/zones.js';
import { sha256 } from '../../tables/hash.js';
import {
  checkNothingLost,
  checksumSchema,
  damaged,
  doRulesDisagree,
  isOfTwoSettlement,
  orDamaged,
  sessionKeys,
  sortedJson,
} from './saved-state.js';

export const TRADING_FORMAT_VERSION = 1;

/** Far more than any release keeps. It bounds the work of dating a state. */
const MOST_MINUTES_KEPT = 60 * 24 * 60;

const kept = <T>(item: Schema<T>, allowed: string, description: string): Schema<readonly T[]> =>
  described(orDamaged(listOf(item, allowed)), description);

/** In the order that they are saved in. A key that is added must be optional, since earlier states lack it. */
export const tradingStateKeys = {
  formatVersion: described(wholeNumberFrom(1, TRADING_FORMAT_VERSION), "Apart from the hour-ahead state's"),
  market: described(choiceOf(['two-settlement']), 'Tells it from an hour-ahead state'),
  ...sessionKeys,
  timezone: tradingStartKeys.timezone,
  hasOffered: described(
    orDamaged(trueOrFalse),
    'Whether next has been offered, so that its observation is due',
  ),
  pv: kept(
    observationKeys.pv,
    'a list of numbers',
    'For each interval that is kept, ending just before next',
  ),
  energyRt: kept(realTimePriceKey, 'a list of numbers', 'For the same intervals'),
  prices: kept(
    objectOf(priceKeys),
    "a list of each hour's day-ahead prices",
    'From the hour of the first interval kept',
  ),
  commitments: kept(objectOf(commitmentKeys), 'a list of commitments', 'From the hour of next'),
  plannedSoc: described(orDamaged(numberFrom(0, 1)), 'The charge that the last plan ended with'),
  checksum: checksumSchema,
};

/** All that a two-settlement session remembers. It is plain JSON, and its checksum shows any change. */
export type TradingSessionState = ObjectOf<typeof tradingStateKeys>;

/** What holds for a whole session, beside its book. */
export type TradingTerms = Pick<TradingSessionState, 'policySha256' | 'rules' | 'design' | 'timezone'>;

/** A state between calls. It gets a version and a checksum only when it is handed out. */
export interface LiveTrading {
  readonly terms: TradingTerms;
  readonly dated: DatedBook;
}

export function offsetsIn(timezone: string): Checked<MarketOffsets> {
  const notAZone = `timezone ${shown(timezone)} is not a zone. Give the market's, such as America/Chicago.`;
  if (timezone.length > MAX_ZONE_LENGTH) return refuse(notAZone);
  return E.tryCatch(
    () => offsetsOf(timezone),
    () => [notAZone],
  );
}

/** The long lists go in apart, since a replacer is called for every number. */
const checksumOf = ({ pv, energyRt, ...rest }: Readonly<Record<string, unknown>>): string =>
  sha256(sortedJson({ ...rest, checksum: undefined }) + JSON.stringify([pv, energyRt]));

export function savedTrading({ terms, dated: { book } }: LiveTrading): TradingSessionState {
  const state = {
    formatVersion: TRADING_FORMAT_VERSION,
    market: 'two-settlement' as const,
    ...terms,
    ...book,
  };
  return { ...state, checksum: checksumOf(state) };
}

function checkIntact(state: TradingSessionState, _place: string, given: unknown): Checked<LiveTrading> {
  const { policySha256, rules, design, timezone, scenario, stepMinutes, next, hasOffered } = state;
  const { pv, energyRt, prices, commitments, plannedSoc } = state;
  // The checksum covers the scenario as it was saved, without the settings that have been added since.
  if (state.checksum !== checksumOf({ ...state, scenario: settingAt(given, 'scenario') }))
    return refuse(damaged('its contents do not match its checksum'));
  if (doRulesDisagree(rules, scenario)) return refuse(damaged('rules and scenario.rules disagree'));
  const misfit = refuse(damaged('its lists do not fit its clock'));
  if (
    pv.length !== energyRt.length ||
    pv.length * stepMinutes > MOST_MINUTES_KEPT ||
    commitments.length > MOST_HOURS_AHEAD
  )
    return misfit;
  return E.flatMap(offsetsIn(timezone), (offsetAt) => {
    const book = { scenario, stepMinutes, next, hasOffered, pv, energyRt, prices, commitments, plannedSoc };
    const whole = dated(book, offsetAt);
    return prices.length >= whole.hour + Number(hasOffered) && prices.length <= whole.committedHours
      ? E.right({ terms: { policySha256, rules, design, timezone }, dated: trimmed(whole) })
      : misfit;
  });
}

const checkKind = (given: unknown): Checked<unknown> =>
  isRecord(given) && !isOfTwoSettlement(given) && 'hasBid' in given
    ? refuse('state is of the hour-ahead market, which takes bid, and not commit, prices or offer')
    : checkNothingLost(given, TRADING_FORMAT_VERSION, requiredNamesIn(tradingStateKeys));

/** A saved state, checked as closely as any other input. */
export const tradingStateSchema: Schema<LiveTrading> = titled(
  'TradingSessionState',
  guarded(
    checkKind,
    refined(
      objectOf(tradingStateKeys, { allowed: 'what an earlier call gave', unknownKey: 'ignored' }),
      checkIntact,
    ),
  ),
);
