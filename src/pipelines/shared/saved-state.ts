// What the saved states of live bidding share, in either market.
import * as E from 'fp-ts/lib/Either.js';
import { ruleSets } from '../../core/market/rules/rule-sets.js';
import { designSchema } from '../../core/plant/design.js';
import {
  defaultScenario,
  deriveScenario,
  scenarioOverridesSchema,
  type Scenario,
} from '../../core/scenario/scenario.js';
import { stepMinutesSchema } from '../../core/series/observations.js';
import { timestampSchema } from '../../core/series/time.js';
import { refuse, type Checked } from '../../core/validation/checked.js';
import { readableVersion } from '../../core/validation/format-version.js';
import { isRecord, settingAt } from '../../core/validation/records.js';
import { described, refined, selfContained, withMessage, type Schema } from '../../core/validation/schema.js';
import { anyText } from '../../core/validation/value-schemas.js';

export const damaged = (how: string): string =>
  `state is damaged: ${how}. Use a whole copy, or start again with the last week as history.`;

export const orDamaged = <T>(schema: Schema<T>): Schema<T> =>
  withMessage(schema, (_place, _given, problems) => damaged(problems.join('; ')));

const wholeScenarioSchema = selfContained(
  refined(scenarioOverridesSchema, (settings) => deriveScenario(defaultScenario, settings)),
);

export const sessionKeys = {
  policySha256: described(orDamaged(anyText), "The hash of the policy's file"),
  rules: described(orDamaged(anyText), 'The name of the rules'),
  scenario: described(wholeScenarioSchema, 'Every setting'),
  design: described(designSchema, 'The plant that bids'),
  stepMinutes: described(stepMinutesSchema, 'The length of an interval'),
  next: described(timestampSchema, 'The start of the first interval that has not been observed'),
};

export const checksumSchema = described(
  orDamaged(anyText),
  'Covers every other field, whatever the order of the keys',
);

const withSortedKeys = (_: string, value: unknown): unknown =>
  isRecord(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value;

/** The same text whatever the order of the keys. */
export const sortedJson = (value: unknown): string => JSON.stringify(value, withSortedKeys);

export function checkNothingLost(given: unknown, newest: number, paths: readonly string[]): Checked<unknown> {
  if (!isRecord(given)) return refuse('state must be what an earlier bid gave');
  return E.flatMap(readableVersion('state', given.formatVersion, newest), () => {
    const lost = paths.find((path) => settingAt(given, path) === undefined);
    return lost === undefined ? E.right(given) : refuse(damaged(`it has lost ${lost}`));
  });
}

export const doRulesDisagree = (rules: string, scenario: Scenario): boolean =>
  Object.hasOwn(ruleSets, rules) && rules !== scenario.rules;

/** A state of the hour-ahead market has no `market`. */
export const isOfTwoSettlement = (given: unknown): boolean =>
  isRecord(given) && given.market === 'two-settlement';
