import { HISTORY_HOURS } from '../../core/learning/networks/past.js';
import { ruleSets } from '../../core/market/rules/rule-sets.js';
import { readDesign, type Design } from '../../core/plant/design.js';
import { defaultScenario, deriveScenario, type Scenario } from '../../core/scenario/scenario.js';
import { checkObservation, type Observation } from '../../core/series/observations.js';
import { CHANNELS, MAX_STEP_MINUTES, MIN_STEP_MINUTES } from '../../core/series/series.js';
import { formatInstant, MS_PER_MINUTE, parseInstant } from '../../core/series/time.js';
import { accept } from '../../core/validation/checked.js';
import { InputError } from '../../core/validation/errors.js';
import { checkFormatVersion } from '../../core/validation/format-version.js';
import { isRecord, settingAt } from '../../core/validation/records.js';
import { sha256 } from '../../tables/hash.js';
import { isSamePolicy, type LoadedModel } from './policies/load-model.js';

/** Version 2 adds the checksum. */
export const BIDDING_FORMAT_VERSION = 2;

/** All that live bidding remembers. It is plain JSON. */
export interface BiddingState {
  readonly formatVersion: number;
  readonly policySha256: string;
  readonly rules: string;
  readonly scenario: Scenario;
  readonly design: Design;
  readonly stepMinutes: number;
  /** The start of the first interval that has not been observed. */
  readonly next: string;
  /** Whether that interval has been bid, so that the next call must bring its observation. */
  readonly hasBid: boolean;
  /** Up to a week and a step of intervals, oldest first, ending just before `next`. */
  readonly history: readonly Observation[];
  /** Covers every other field, whatever the order of the keys. Version 1 has none. */
  readonly checksum?: string;
}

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
const SAVED_FIELDS = [
  'policySha256',
  'rules',
  'scenario',
  'design',
  'stepMinutes',
  'next',
  'hasBid',
  'history',
];

const withSortedKeys = (_: string, value: unknown): unknown =>
  isRecord(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value;

/** The history goes in as plain numbers, since sorting the keys of each row would cost more than the bid itself. */
function checksumOf(fields: Pick<BiddingState, 'history'> & Readonly<Record<string, unknown>>): string {
  const rows = fields.history.map((each) => CHANNELS.map((channel) => each[channel]));
  const rest = { ...fields, history: undefined, checksum: undefined };
  return sha256(JSON.stringify(rest, withSortedKeys) + JSON.stringify(rows));
}

/** Ready to be handed out: of the newest version, and with the checksum of its fields as they stand. */
export function withChecksum(fields: Omit<BiddingState, 'formatVersion'>): BiddingState {
  const state = { formatVersion: BIDDING_FORMAT_VERSION, ...fields };
  return { ...state, checksum: checksumOf(state) };
}

export function checkStepMinutes(given: unknown): number {
  const isWhole = typeof given === 'number' && Number.isInteger(given);
  if (isWhole && given >= MIN_STEP_MINUTES && given <= MAX_STEP_MINUTES) return given;
  throw new InputError(`stepMinutes must be a whole number from ${MIN_STEP_MINUTES} to ${MAX_STEP_MINUTES}`);
}

/** Checks that observations end just before `nextMs`, where they say when they are, and gives their values. */
export function observationsBefore(
  source: string,
  given: unknown,
  nextMs: number,
  stepMinutes: number,
): Observation[] {
  if (!Array.isArray(given)) throw new InputError(`${source} must be a list of observations`);
  return Array.from(given, (each, index) => {
    const name = given.length === 1 && source === 'observed' ? source : `${source}[${index}]`;
    const { timestamp, ...values } = checkObservation(name, each);
    const dueMs = nextMs - (given.length - index) * stepMinutes * MS_PER_MINUTE;
    if (timestamp !== undefined && Date.parse(timestamp) !== dueMs) {
      throw new InputError(
        `${name} is of ${timestamp}, but ${formatInstant(dueMs, parseInstant(name, timestamp).offsetMinutes)} is due`,
      );
    }
    return values;
  });
}

export const lastWeekOf = (history: readonly Observation[], stepMinutes: number): Observation[] =>
  history.slice(-(Math.ceil((HISTORY_HOURS * 60) / stepMinutes) + 1));

const damaged = (how: string): InputError =>
  new InputError(`state is damaged: ${how}. Use a whole copy, or start again with the last week as history.`);

function checkNothingLost(given: Readonly<Record<string, unknown>>): void {
  const paths = [...SAVED_FIELDS, ...SAVED_SETTINGS.map((path) => `scenario.${path}`)];
  const lost = paths.find((path) => settingAt(given, path) === undefined);
  if (lost !== undefined) throw damaged(`it has lost ${lost}`);
}

/** A saved state of any version, checked as closely as any other input, and brought up to the newest. */
export function checkBiddingState(given: unknown, policy: LoadedModel): BiddingState {
  if (!isRecord(given)) throw new InputError('state must be what an earlier bid gave');
  const { formatVersion, policySha256, rules, hasBid, checksum } = given;
  checkFormatVersion('state', formatVersion, BIDDING_FORMAT_VERSION);
  checkNothingLost(given);
  if (!isSamePolicy(policy, policySha256)) throw new InputError('state belongs to another policy');
  if (typeof rules !== 'string' || typeof hasBid !== 'boolean')
    throw damaged('rules must be a name, and hasBid true or false');
  const scenario = accept('state.scenario', deriveScenario(defaultScenario, given.scenario));
  if (Object.hasOwn(ruleSets, rules) && rules !== scenario.rules)
    throw damaged('rules and scenario.rules disagree');
  const stepMinutes = checkStepMinutes(given.stepMinutes);
  const { text: next, ms } = parseInstant('state.next', given.next);
  const history = observationsBefore('state.history', given.history, ms, stepMinutes);
  const design = accept('state.design', readDesign(given.design));
  const fields = { rules, scenario, design, stepMinutes, next, hasBid, history };

  // The checksum covers the scenario as it was saved, without the settings that have been added since.
  const isUnchanged =
    (formatVersion === 1 && checksum === undefined) ||
    checksum === checksumOf({ ...fields, formatVersion, policySha256, scenario: given.scenario });
  if (!isUnchanged) throw damaged('its contents do not match its checksum');
  return withChecksum({ policySha256: policy.sha256, ...fields, history: lastWeekOf(history, stepMinutes) });
}
