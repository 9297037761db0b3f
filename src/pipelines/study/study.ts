import { basename } from 'node:path';
import * as Effect from 'effect/Effect';
import type { Design } from '../../core/design.js';
import { ruleSets } from '../../core/rules/rule-sets.js';
import type { Scenario } from '../../core/scenario.js';
import { attempt, InputError, type SunstackError } from '../../effects/errors.js';
import type { Files } from '../../effects/files.js';
import { runningBuild } from '../../effects/package.js';
import type { Progress } from '../../effects/progress.js';
import type { DataOptions } from '../options.js';
import { versions, type Result } from '../result.js';
import { claimStudyFolder } from '../run-folder.js';
import type { LearnerName } from '../training-options.js';
import { groupOf, type Group } from './groups.js';
import { jobMakerFor, runJobs, type SpreadOptions } from './jobs.js';
import type { JobFailure } from './local.js';
import { readStudyFile, STUDY_FORMAT_VERSION } from './study-file.js';
import { writeSummary } from './summary.js';

export interface StudyOptions extends SpreadOptions, DataOptions {
  readonly file: string;
  /** Stands in place of the study file's data. */
  readonly data?: readonly string[];
}

export interface StudyGroup extends Partial<Group> {
  readonly scenario: string;
  readonly settings: Scenario;
  readonly data: string;
  readonly learner: LearnerName;
  /** Absent when the design was chosen. */
  readonly fixedDesign?: Design;
  /** A group with a failed seed has no figures: a median of the survivors would flatter it. */
  readonly complete: boolean;
}

export interface Study {
  readonly formatVersion: number;
  readonly command: 'study';
  readonly name: string;
  readonly seeds: readonly number[];
  readonly groups: readonly StudyGroup[];
  readonly failures: readonly JobFailure[];
  readonly versions: Result['versions'];
  /** The build that made every run, as the version and a hash of the code. Version 0.1.0 wrote none. */
  readonly build?: string;
}

/** Scenarios × data × designs × learners × seeds. A rerun does only what is missing. */
export const study = (options: StudyOptions): Effect.Effect<Study, SunstackError, Files | Progress> =>
  Effect.gen(function* () {
    const { out } = options;
    const plan = yield* readStudyFile(options.file, options.data);
    const data = plan.data.map((each) => ({
      ...each,
      from: options.from ?? each.from,
      to: options.to ?? each.to,
      timezone: options.timezone ?? each.timezone,
      dateOrder: options.dateOrder ?? each.dateOrder,
    }));
    if (data.length === 0)
      yield* Effect.fail(new InputError(`${options.file} names no data. Add "data:" to it, or give --data.`));
    yield* claimStudyFolder(out, 'study');
    const makers = yield* Effect.forEach(data, (choice) => jobMakerFor(choice, `${options.file}: training`));

    const cells = yield* attempt(() =>
      plan.scenarios.flatMap(({ name, scenario }) =>
        makers.flatMap((makeJob, index) =>
          plan.designs.flatMap((design) =>
            plan.learners.map((learning) => {
              const market = { scenario, rules: ruleSets[scenario.rules] };
              const jobs = plan.seeds.map((seed) =>
                makeJob(`${name}-${learning.learner}`, market, design, learning, seed),
              );
              return {
                jobs,
                label: {
                  scenario: name,
                  settings: scenario,
                  data: basename(data[index].data),
                  learner: jobs[0].spec.learner,
                  fixedDesign: design,
                },
              };
            }),
          ),
        ),
      ),
    );

    const failures = yield* runJobs(
      cells.flatMap(({ jobs }) => jobs),
      options,
    );
    const groups = yield* Effect.forEach(
      cells,
      ({ jobs, label }): Effect.Effect<StudyGroup, SunstackError, Files> =>
        jobs.some(({ id }) => failures.some(({ job }) => job === id))
          ? Effect.succeed({ ...label, complete: false })
          : Effect.map(groupOf(out, jobs), (group) => ({ ...label, complete: true, ...group })),
    );
    const result: Study = {
      formatVersion: STUDY_FORMAT_VERSION,
      command: 'study',
      name: plan.name,
      seeds: plan.seeds,
      groups,
      failures,
      versions: versions(),
      build: runningBuild(),
    };
    yield* writeSummary(out, result);
    return result;
  });
