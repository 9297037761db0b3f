import * as E from 'fp-ts/lib/Either.js';
import { DDPG_SCHEDULES } from '../../../core/learning/ddpg/schedules.js';
import { DEFAULT_LEARNER, LEARNER_NAMES } from '../../../core/learning/learners.js';
import { trainingSchema, type TrainingOverrides } from '../../../core/learning/settings.js';
import { range } from '../../../core/math/lists.js';
import { designSchema } from '../../../core/plant/design.js';
import { STUDY_FORMAT_VERSION } from '../../../core/results/study.js';
import { scenarioDocumentSchema } from '../../../core/scenario/document.js';
import type { Scenario } from '../../../core/scenario/scenario.js';
import { refuse, type Checked } from '../../../core/validation/checked.js';
import { readableVersion } from '../../../core/validation/format-version.js';
import {
  defaultedKey,
  objectOf,
  optionalKey,
  type KeySchemas,
} from '../../../core/validation/object-schema.js';
import { isRecord } from '../../../core/validation/records.js';
import {
  checkedLater,
  described,
  eitherOf,
  guarded,
  listOf,
  mustBe,
  nullAsAbsent,
  refined,
  selfContained,
  withMessage,
  type Schema,
} from '../../../core/validation/schema.js';
import { overridesOf } from '../../../core/validation/settings.js';
import { shortened } from '../../../core/validation/shown.js';
import {
  anyText,
  choiceOf,
  isText,
  nonEmptyText,
  wholeNumberFrom,
} from '../../../core/validation/value-schemas.js';
import { DATE_ORDERS, type DateOrder } from '../../../tables/cells/dates.js';
import { MAX_SEED } from '../options/run-options.js';
import type { DataChoice } from './plan-jobs.js';

const MAX_SEEDS = 1000;

const MAX_REPEAT_SHOWN = 200;

/** A repeat would count twice in a median. */
export function checkDistinct(list: readonly unknown[], place: string): Checked<unknown> {
  if (list.length === 0) return refuse(`${place} is empty`);
  const seen = new Set<string>();
  for (const each of list) {
    // A YAML alias can make a circle, under a key that no schema reads.
    const text = E.tryCatch(
      () => JSON.stringify(each),
      () => [`${place} has an entry that holds itself`],
    );
    if (E.isLeft(text)) return text;
    if (seen.has(text.right)) return refuse(`${place} has ${shortened(text.right, MAX_REPEAT_SHOWN)} twice`);
    seen.add(text.right);
  }
  return E.right(list);
}

/** Entries are compared as they are written, so `1/1/1` and `1.0/1/1` differ. */
const distinctListOf = <T>(item: Schema<T>): Schema<readonly T[]> =>
  refined(listOf(item), (items, place, given) =>
    E.map(() => items)(checkDistinct(Array.isArray(given) ? given : [], place)),
  );

/** One value stands for a list of one. */
const oneOrMore = <T>(item: Schema<T>): Schema<readonly T[]> =>
  eitherOf(
    Array.isArray,
    distinctListOf(item),
    refined(item, (value, place, given) => E.map(() => [value])(checkDistinct([given], place))),
    `${item.allowed}; or a list`,
  );

const SEEDS_IN_WORDS = `a count from 1 to ${MAX_SEEDS}, or a list of seeds`;

/** A count means that many seeds from 1. */
export const seedsSchema: Schema<readonly number[]> = eitherOf(
  (given) => Array.isArray(given) && given.length <= MAX_SEEDS,
  distinctListOf(wholeNumberFrom(0, MAX_SEED)),
  withMessage(
    refined(wholeNumberFrom(1, MAX_SEEDS), (count) => E.right(range(count, 1))),
    (place, given) =>
      Array.isArray(given)
        ? `${place} must be ${SEEDS_IN_WORDS}, not a list of ${given.length}`
        : mustBe(place, SEEDS_IN_WORDS, given),
  ),
  SEEDS_IN_WORDS,
);

/** Any text passes, because an order is read only for dates that need one. */
const dateOrderSchema = { ...nonEmptyText, allowed: DATE_ORDERS.join(' or ') } as Schema<DateOrder>;

export const studyDataKeys = {
  data: described(nonEmptyText, 'The file to train on'),
  test: optionalKey(oneOrMore(nonEmptyText), 'Files to play, and not to train on'),
  from: optionalKey(nonEmptyText, 'As --from'),
  to: optionalKey(nonEmptyText, 'As --to'),
  timezone: optionalKey(nonEmptyText, 'As --timezone'),
  dateOrder: optionalKey(dateOrderSchema, 'As --date-order'),
};

const holdingByName =
  (keys: KeySchemas) =>
  (place: string): string =>
    `${place} must hold values by name: ${Object.keys(keys).join(', ')}`;

const dataEntrySchema: Schema<DataChoice> = eitherOf(
  isText,
  refined(nonEmptyText, (data) => E.right({ data })),
  objectOf(studyDataKeys, { notAnObject: holdingByName(studyDataKeys) }),
  'a file, or the keys below',
);

/** A preset's name or a path, or else a scenario document that may have a name. */
const scenarioEntrySchema = eitherOf(
  isRecord,
  refined(
    objectOf({ name: optionalKey(nonEmptyText) }, { unknownKey: 'ignored' }),
    ({ name }, place, given) => {
      const document = Object.fromEntries(Object.entries(given ?? {}).filter(([key]) => key !== 'name'));
      return E.map((scenario: Scenario) => ({ name, scenario }))(
        scenarioDocumentSchema().check(document, name ?? place),
      );
    },
  ),
  nonEmptyText,
  'a preset, a file, or a scenario with a name',
);

/** Kept as it is written, since a job's folder is named by a hash that covers the order of its keys. */
const trainingEntrySchema = eitherOf(
  isText,
  anyText,
  refined(overridesOf(trainingSchema), (_values, _place, given) => E.right(given as TrainingOverrides)),
  'settings, or one as name=value',
);

export const studyKeys = {
  formatVersion: defaultedKey(
    wholeNumberFrom(1, STUDY_FORMAT_VERSION),
    STUDY_FORMAT_VERSION,
    'Of this format',
  ),
  name: optionalKey(nullAsAbsent(nonEmptyText), "The study's name, if not the file's"),
  scenarios: defaultedKey(oneOrMore(scenarioEntrySchema), 'default', 'The markets and costs'),
  data: optionalKey(oneOrMore(dataEntrySchema), '--data replaces it, and the date flags override its keys'),
  designs: defaultedKey(
    oneOrMore(
      eitherOf(
        (given) => given === 'size',
        choiceOf(['size']),
        designSchema,
        'size, or a design such as 11/5/20',
      ),
    ),
    'size',
    'With size, the design is chosen',
  ),
  learners: defaultedKey(oneOrMore(choiceOf(LEARNER_NAMES)), DEFAULT_LEARNER, 'As --learner'),
  seeds: defaultedKey(seedsSchema, 1, 'A count gives that many seeds from 1'),
  schedule: optionalKey(checkedLater(choiceOf(DDPG_SCHEDULES)), 'As --schedule; read for ddpg alone'),
  training: optionalKey(trainingEntrySchema, 'As --training'),
};

export const studyFileSchema = guarded(
  (given, path) =>
    isRecord(given)
      ? readableVersion(path, given.formatVersion ?? STUDY_FORMAT_VERSION, STUDY_FORMAT_VERSION)
      : refuse(holdingByName(studyKeys)(path)),
  selfContained(objectOf(studyKeys)),
);
