import { dirname, isAbsolute, join, parse } from 'node:path';
import * as Effect from 'effect/Effect';
import type { Design } from '../../../core/plant/design.js';
import { isPresetName } from '../../../core/scenario/presets.js';
import type { Scenario } from '../../../core/scenario/scenario.js';
import { NO_SOURCE } from '../../../core/validation/checked.js';
import type { SunstackError } from '../../../core/validation/errors.js';
import { isText } from '../../../core/validation/value-schemas.js';
import { badInput, validated } from '../../../effects/failures.js';
import type { Files } from '../../../effects/files/files.js';
import { loadScenario } from '../../../effects/files/scenario-file.js';
import { readSettingsFile } from '../../../effects/files/settings-file.js';
import type { LearnerOptions } from '../options/training-options.js';
import type { DataChoice } from './plan-jobs.js';
import { checkDistinct, studyFileSchema } from './study-schema.js';

const MAX_JOBS = 5000;

export interface StudyPlan {
  readonly name: string;
  readonly scenarios: readonly { readonly name: string; readonly scenario: Scenario }[];
  readonly data: readonly DataChoice[];
  /** An absent design is one to be chosen. */
  readonly designs: readonly (Design | undefined)[];
  readonly learners: readonly LearnerOptions[];
  readonly seeds: readonly number[];
}

/** Paths in a study file are taken from its own folder. `dataPaths` stand in place of its data. */
export const readStudyFile = (
  path: string,
  dataPaths?: readonly string[],
): Effect.Effect<StudyPlan, SunstackError, Files> =>
  Effect.gen(function* () {
    const file = yield* validated(NO_SOURCE, studyFileSchema.check(yield* readSettingsFile(path), path));
    const beside = (given: string): string => (isAbsolute(given) ? given : join(dirname(path), given));

    const ownData = (file.data ?? []).map((each) => ({
      ...each,
      data: beside(each.data),
      test: (each.test ?? []).map(beside),
    }));
    const data = dataPaths?.map((each) => ({ data: each })) ?? ownData;
    const designs = file.designs.map((each) => (each === 'size' ? undefined : each));
    const training = file.training === undefined ? [] : [file.training];
    const learners = yield* Effect.forEach(file.learners, (learner) =>
      Effect.gen(function* () {
        const checked = learner === 'ddpg' ? file.schedule?.check() : undefined;
        return { learner, training, schedule: checked && (yield* validated(path, checked)) };
      }),
    );
    const scenarios = yield* Effect.forEach(file.scenarios, (entry, index) =>
      Effect.gen(function* () {
        if (!isText(entry)) return { name: entry.name ?? `scenario ${index + 1}`, scenario: entry.scenario };
        const source = isPresetName(entry) ? entry : beside(entry);
        return { name: parse(source).name, scenario: yield* loadScenario(source) };
      }),
    );
    yield* validated(
      path,
      checkDistinct(
        scenarios.map(({ name }) => name),
        'scenarios',
      ),
    );

    const { seeds } = file;
    const jobs = [scenarios, data, designs, learners, seeds].reduce(
      (count, { length }) => count * Math.max(1, length),
      1,
    );
    if (jobs > MAX_JOBS)
      return yield* badInput(`${path} asks for ${jobs} jobs, and the limit is ${MAX_JOBS}`);
    return { name: file.name ?? parse(path).name, data, designs, learners, seeds, scenarios };
  });
