import * as E from 'fp-ts/lib/Either.js';
import { pipe } from 'fp-ts/lib/function.js';
import type { ModelCard } from '../../core/learning/model-card.js';
import { checkDesign } from '../../core/plant/design.js';
import { defaultScenario, deriveScenario } from '../../core/scenario/scenario.js';
import { describeProblems, refuse, type Checked } from '../../core/validation/checked.js';
import { readableVersion } from '../../core/validation/format-version.js';

/** An hour-ahead model is still written as version 1, which earlier releases read. */
export const MODEL_FORMAT_VERSIONS = { 'hour-ahead': 1, 'two-settlement': 2 } as const;
const KEY_PREFIX = 'sunstack.';
export const CHECKSUM_KEY = `${KEY_PREFIX}checksum`;

const CHANNEL_NOTE = 'pv (MW per MW of array), energy ($/MWh), reserve, reg_up, reg_down ($/MW per hour)';

export const INPUT_MEANINGS = {
  history: `The intervals that started 168, 167, ... 1 hours before the one being bid. Columns: ${CHANNEL_NOTE}.`,
  latest:
    'The interval that has just ended, then the same interval 1, 2, ... 7 days earlier. Columns as in history.',
  soc: 'The state of charge at the start of the interval, as a fraction.',
  design: 'PV MW, battery MW, battery MWh.',
} as const;

export const OUTPUT_MEANINGS = {
  action: 'Fractions from 0 to 1: energy, reserve, reg_up, reg_down, imbalance, absorb, swap.',
  forecast: `The interval being bid: ${CHANNEL_NOTE}.`,
  context:
    'What the actor sees of the market, starting with the PV forecast. The action depends on the past through this alone.',
} as const;

/** Each field as JSON under its own key. */
export const metadataOf = (
  market: keyof typeof MODEL_FORMAT_VERSIONS,
  card: ModelCard,
  meanings: Readonly<Record<'inputs' | 'outputs', object>>,
): [string, string][] =>
  Object.entries({
    formatVersion: MODEL_FORMAT_VERSIONS[market],
    ...card,
    ...meanings,
  })
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => [KEY_PREFIX + key, JSON.stringify(value)]);

export const isOurKey = (key: string): boolean => key.startsWith(KEY_PREFIX);

export function checkModelVersion(source: string, metadata: ReadonlyMap<string, string>): Checked<unknown> {
  const version = metadata.get(`${KEY_PREFIX}formatVersion`);
  return version === undefined
    ? refuse(`${source} is not a Sunstack policy: it has no Sunstack metadata`)
    : readableVersion(source, Number(version), MODEL_FORMAT_VERSIONS['two-settlement']);
}

/** Call it only once the checksum has shown the metadata to be as it was written. */
export function cardFrom(source: string, metadata: ReadonlyMap<string, string>): Checked<ModelCard> {
  const field = <Key extends keyof ModelCard>(key: Key): ModelCard[Key] =>
    JSON.parse(metadata.get(KEY_PREFIX + key) ?? 'null') as ModelCard[Key];
  return pipe(
    E.Do,
    // Settings added since the model was written take their defaults.
    E.bind('scenario', () => deriveScenario(defaultScenario, field('scenario'))),
    E.bind('design', () => checkDesign(field('design'))),
    E.bimap(
      (problems) => [describeProblems(source, problems)],
      ({ scenario, design }) => ({
        learner: field('learner'),
        seed: field('seed'),
        customRules: field('customRules') ?? undefined,
        scenario,
        design,
        designRange: field('designRange'),
        trainedOn: field('trainedOn'),
        typicalDay: field('typicalDay'),
      }),
    ),
  );
}
