import { dirname, isAbsolute, join, parse } from 'node:path';
import * as Effect from 'effect/Effect';
import { closest } from 'fastest-levenshtein';
import { DDPG_SCHEDULES, type DdpgSchedule } from '../../../core/learning/ddpg/schedules.js';
import { range } from '../../../core/math/lists.js';
import { readDesign, type Design } from '../../../core/plant/design.js';
import { STUDY_FORMAT_VERSION } from '../../../core/results/study.js';
import { scenarioFromDocument } from '../../../core/scenario/document.js';
import { isPresetName } from '../../../core/scenario/presets.js';
import type { Scenario } from '../../../core/scenario/scenario.js';
import { accept } from '../../../core/validation/checked.js';
import { InputError, type SunstackError } from '../../../core/validation/errors.js';
import { checkFormatVersion } from '../../../core/validation/format-version.js';
import { isRecord } from '../../../core/validation/records.js';
import { attempt, attemptAsync } from '../../../effects/attempt.js';
import { Files } from '../../../effects/files/files.js';
import { loadScenario } from '../../../effects/files/scenario-file.js';
import { MAX_SETTINGS_BYTES, parseSettingsFile } from '../../../effects/files/settings-file.js';
import type { LearnerOptions } from '../options/training-options.js';
import type { DataChoice } from './plan-jobs.js';
const MAX_JOBS = 5000;
const MAX_SEEDS = 1000;

export interface StudyPlan {
  readonly name: string;
  readonly scenarios: readonly { readonly name: string; readonly scenario: Scenario }[];
  readonly data: readonly DataChoice[];
  /** An absent design is one to be chosen. */
  readonly designs: readonly (Design | undefined)[];
  readonly learners: readonly LearnerOptions[];
  readonly seeds: readonly number[];
}

const STUDY_KEYS = [
  'formatVersion',
  'name',
  'scenarios',
  'data',
  'designs',
  'learners',
  'seeds',
  'schedule',
  'training',
];
const DATA_KEYS = ['data', 'test', 'from', 'to', 'timezone', 'dateOrder'];

function withKnownKeys(
  source: string,
  given: unknown,
  keys: readonly string[],
): Readonly<Record<string, unknown>> {
  if (!isRecord(given)) throw new InputError(`${source} must hold values by name: ${keys.join(', ')}`);
  const unknown = Object.keys(given).find((key) => !keys.includes(key));
  if (unknown !== undefined)
    throw new InputError(`${source}: unknown key ${unknown}; did you mean ${closest(unknown, [...keys])}?`);
  return given;
}

/** One value stands for a list of one. A repeat would count twice in a median. */
function listOf(source: string, given: unknown): unknown[] {
  const list: unknown[] = Array.isArray(given) ? given : [given];
  if (list.length === 0) throw new InputError(`${source} is empty`);
  const texts = list.map((each) => JSON.stringify(each));
  const repeated = texts.find((text, index) => texts.indexOf(text) !== index);
  if (repeated !== undefined) throw new InputError(`${source} has ${repeated} twice`);
  return list;
}

function textOf(source: string, given: unknown): string {
  if (typeof given !== 'string' || given === '')
    throw new InputError(`${source} must be text, not ${JSON.stringify(given)}`);
  return given;
}

/** A count means that many seeds from 1. */
export function seedsFrom(source: string, given: unknown): number[] {
  if (Array.isArray(given) && given.length <= MAX_SEEDS) return listOf(source, given) as number[];
  if (typeof given === 'number' && Number.isInteger(given) && given >= 1 && given <= MAX_SEEDS)
    return range(given, 1);
  throw new InputError(
    `${source} must be a count from 1 to ${MAX_SEEDS}, or a list of seeds, not ${JSON.stringify(given).slice(0, 40)}`,
  );
}

/** Paths in a study file are taken from its own folder. `dataPaths` stand in place of its data. */
export const readStudyFile = (
  path: string,
  dataPaths?: readonly string[],
): Effect.Effect<StudyPlan, SunstackError, Files> =>
  Effect.gen(function* () {
    const bytes = yield* (yield* Files).read(path, MAX_SETTINGS_BYTES);
    const document = yield* attemptAsync(async () =>
      withKnownKeys(path, await parseSettingsFile(path, bytes), STUDY_KEYS),
    );
    const at = (key: string): string => `${path}: ${key}`;
    const beside = (key: string, given: unknown): string =>
      isAbsolute(textOf(at(key), given)) ? (given as string) : join(dirname(path), given as string);

    const dataFrom = (given: unknown): DataChoice => {
      const { data, test, ...rest } =
        typeof given === 'string'
          ? { data: given, test: undefined }
          : withKnownKeys(at('data'), given, DATA_KEYS);
      const texts = Object.fromEntries(
        Object.entries(rest).map(([key, value]) => [key, textOf(at(key), value)]),
      );
      return {
        ...texts,
        data: beside('data', data),
        test: test === undefined ? [] : listOf(at('test'), test).map((each) => beside('test', each)),
      };
    };
    const { entries, ...plan } = yield* attempt(() => {
      checkFormatVersion(path, document.formatVersion ?? STUDY_FORMAT_VERSION, STUDY_FORMAT_VERSION);
      const training = document.training === undefined ? [] : [document.training];
      const ownData = document.data === undefined ? [] : listOf(at('data'), document.data).map(dataFrom);
      return {
        name: textOf(at('name'), document.name ?? parse(path).name),
        entries: listOf(at('scenarios'), document.scenarios ?? 'default'),
        data: dataPaths?.map((data) => ({ data })) ?? ownData,
        designs: listOf(at('designs'), document.designs ?? 'size').map((each) =>
          each === 'size' ? undefined : accept(at('designs'), readDesign(each)),
        ),
        learners: listOf(at('learners'), document.learners ?? 'pathwise').map(
          (learner) =>
            ({
              learner,
              training,
              schedule: learner === 'ddpg' ? scheduleFrom(at('schedule'), document.schedule) : undefined,
            }) as LearnerOptions,
        ),
        seeds: seedsFrom(at('seeds'), document.seeds ?? 1),
      };
    });

    const scenarios = yield* Effect.forEach(entries, (entry, index) =>
      Effect.gen(function* () {
        if (isRecord(entry)) {
          const { name = `scenario ${index + 1}`, ...settings } = entry;
          return yield* attempt(() => ({
            name: textOf(at("a scenario's name"), name),
            scenario: scenarioFromDocument(at(String(name)), settings),
          }));
        }
        const source = yield* attempt(() =>
          typeof entry === 'string' && isPresetName(entry) ? entry : beside('scenarios', entry),
        );
        return { name: parse(source).name, scenario: yield* loadScenario(source) };
      }),
    );
    yield* attempt(() => {
      listOf(
        at('scenarios'),
        scenarios.map(({ name }) => name),
      );
      const jobs = [scenarios, plan.data, plan.designs, plan.learners, plan.seeds].reduce(
        (count, { length }) => count * Math.max(1, length),
        1,
      );
      if (jobs > MAX_JOBS)
        throw new InputError(`${path} asks for ${jobs} jobs, and the limit is ${MAX_JOBS}`);
    });
    return { ...plan, scenarios };
  });

function scheduleFrom(source: string, given: unknown): DdpgSchedule | undefined {
  const schedule = DDPG_SCHEDULES.find((each) => each === given);
  if (schedule === undefined && given !== undefined)
    throw new InputError(`${source} must be ${DDPG_SCHEDULES.join(' or ')}, not ${JSON.stringify(given)}`);
  return schedule;
}
