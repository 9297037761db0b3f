import * as E from 'fp-ts/lib/Either.js';
import { HISTORY_HOURS } from '../../core/learning/networks/past.js';
import { historySchema, observationsBefore, type Observation } from '../../core/series/observations.js';
import { CHANNELS } from '../../core/series/series.js';
import { refuse, type Checked } from '../../core/validation/checked.js';
import {
  objectOf,
  optionalKey,
  requiredNamesIn,
  type ObjectOf,
} from '../../core/validation/object-schema.js';
import { settingAt } from '../../core/validation/records.js';
import { described, guarded, refined, titled, type Schema } from '../../core/validation/schema.js';
import { trueOrFalse, wholeNumberFrom } from '../../core/validation/value-schemas.js';
import { sha256 } from '../../tables/hash.js';
import { isSamePolicy, type LoadedModel } from './policies/load-model.js';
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

export const BIDDING_FORMAT_VERSION = 2;

/** In the order that they are saved in. A key that is added must be optional, since earlier states lack it. */
export const biddingStateKeys = {
  formatVersion: described(wholeNumberFrom(1, BIDDING_FORMAT_VERSION), 'Version 2 adds the checksum'),
  ...sessionKeys,
  hasBid: described(
    orDamaged(trueOrFalse),
    'Whether that interval has been bid, so that its observation is due',
  ),
  history: described(historySchema, 'Up to a week and a step, oldest first, ending just before next'),
  checksum: optionalKey(checksumSchema),
};

/** All that live bidding remembers. It is plain JSON, and its checksum shows any change. docs/formats.md has its fields. */
export type BiddingState = ObjectOf<typeof biddingStateKeys>;

/** A state between bids. It gets a version and a checksum only when it is handed out, since a checksum is slow. */
export type LiveState = Omit<BiddingState, 'formatVersion' | 'checksum'>;

/** The settings that every state was saved with. Never add to it: a later setting takes its default. */
const SAVED_SETTINGS: readonly string[] = [
  'rules',
  'coupling',
  ...Object.entries({
    connection: 'exportLimitMw importLimitMw',
    battery: 'minSoc maxSoc initialSoc chargeEfficiency dischargeEfficiency degradationUsdPerMwh',
    market: `settleActivations imbalancePenaltyFactor undeliveredPenaltyFactor pvReliability
      reserveDurationHours regUpDurationHours regDownDurationHours reserveCapMw regUpCapMw regDownCapMw`,
    priceScale: 'energy reserve regUp regDown',
    activation: 'regUpHoursPerHour regDownHoursPerHour contingenciesPerWeek',
    capacity: 'priceUsdPerKwMonth pvFirmFraction durationHours',
    costs: `pvUsdPerKw batteryUsdPerKw batteryUsdPerKwh pvLifeYears batteryLifeYears discountRate
      pvOperatingUsdPerKwYear batteryOperatingUsdPerKwYear batteryOperatingUsdPerKwhYear`,
    finance: 'projectLifeYears batteryReplacementShare pvFadePerYear batteryFadePerYear investmentTaxCredit',
    sizing: 'maxPvMw maxBatteryMw maxBatteryMwh',
  }).flatMap(([group, names]) => names.split(/\s+/).map((name) => `${group}.${name}`)),
];
const SAVED_PATHS = [
  ...requiredNamesIn(biddingStateKeys),
  ...SAVED_SETTINGS.map((path) => `scenario.${path}`),
];

/** The history goes in as plain numbers, since sorting the keys of each row would cost more than the bid itself. */
function checksumOf(fields: Pick<BiddingState, 'history'> & Readonly<Record<string, unknown>>): string {
  const rows = fields.history.map((each) => CHANNELS.map((channel) => each[channel]));
  const rest = { ...fields, history: undefined, checksum: undefined };
  return sha256(sortedJson(rest) + JSON.stringify(rows));
}

/** Ready to be handed out: of the newest version, and with the checksum of its fields as they stand. */
export function withChecksum(fields: LiveState): BiddingState {
  const state = { formatVersion: BIDDING_FORMAT_VERSION, ...fields };
  return { ...state, checksum: checksumOf(state) };
}

export const lastWeekOf = (history: readonly Observation[], stepMinutes: number): Observation[] =>
  history.slice(-(Math.ceil((HISTORY_HOURS * 60) / stepMinutes) + 1));

const checkKind = (given: unknown): Checked<unknown> =>
  isOfTwoSettlement(given)
    ? refuse('state is of the two-settlement market, which takes commit, prices and offer, and not bid')
    : checkNothingLost(given, BIDDING_FORMAT_VERSION, SAVED_PATHS);

function checkIntact(state: BiddingState, place: string, given: unknown): Checked<LiveState> {
  const { formatVersion, checksum, ...live } = state;
  const { rules, scenario, next, stepMinutes } = live;
  if (doRulesDisagree(rules, scenario)) return refuse(damaged('rules and scenario.rules disagree'));
  const inStep = observationsBefore(`${place}.history`, state.history, Date.parse(next), stepMinutes);
  return E.flatMap(inStep, (history) => {
    // The checksum covers the scenario as it was saved, without the settings that have been added since.
    const isUnchanged =
      (formatVersion === 1 && checksum === undefined) ||
      checksum === checksumOf({ ...state, history, scenario: settingAt(given, 'scenario') });
    return isUnchanged
      ? E.right({ ...live, history })
      : refuse(damaged('its contents do not match its checksum'));
  });
}

/** A saved state of any version, checked as closely as any other input. */
export const biddingStateSchema: Schema<LiveState> = titled(
  'BiddingState',
  guarded(
    checkKind,
    refined(
      objectOf(biddingStateKeys, { allowed: 'what an earlier bid gave', unknownKey: 'ignored' }),
      checkIntact,
    ),
  ),
);

/** Refuses the state of another policy, and keeps no more history than a bid needs. */
export function stateOfPolicy(state: LiveState, policy: LoadedModel): Checked<LiveState> {
  if (!isSamePolicy(policy, state.policySha256)) return refuse('state belongs to another policy');
  const history = lastWeekOf(state.history, state.stepMinutes);
  return E.right({ ...state, policySha256: policy.sha256, history });
}

export const checkBiddingState = (given: unknown, policy: LoadedModel): Checked<LiveState> =>
  E.flatMap(biddingStateSchema.check(given, 'state'), (state) => stateOfPolicy(state, policy));
