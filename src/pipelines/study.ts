import { basename } from 'node:path';
import * as Effect from 'effect/Effect';
import { ruleSets } from '../core/market/rules/rule-sets.js';
import { STUDY_FORMAT_VERSION, type Study, type StudyGroup } from '../core/results/study.js';
import type { SunstackError } from '../core/validation/errors.js';
import { badInput } from '../effects/failures.js';
import type { Files } from '../effects/files/files.js';
import { runningBuild, versions } from '../effects/package.js';
import type { DataOptions } from './shared/options/data-options.js';
import { claimStudyFolder } from './shared/studies/claim.js';
import { jobMakerFor } from './shared/studies/plan-jobs.js';
import { readGroup } from './shared/studies/read-group.js';
import { runJobs, type JobOptions, type JobServices } from './shared/studies/run-jobs.js';
import { readStudyFile } from './shared/studies/study-file.js';
import { writeSummary } from './shared/studies/summary.js';

export interface StudyOptions extends JobOptions, DataOptions {
  readonly file: string;
  /** Stands in place of the study file's data. */
  readonly data?: readonly string[];
}

/** Scenarios × data × designs × learners × seeds. A rerun does only what is missing. */
export const study = (options: StudyOptions): Effect.Effect<Study, SunstackError, JobServices> =>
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
      yield* badInput(`${options.file} names no data. Add "data:" to it, or give --data.`);
    yield* claimStudyFolder(out, 'study');
    const makers = yield* Effect.forEach(data, (choice) => jobMakerFor(choice, `${options.file}: training`));

    const combinations = plan.scenarios.flatMap((named) =>
      data.flatMap((choice, index) =>
        plan.designs.flatMap((design) =>
          plan.learners.map((learning) => ({ ...named, choice, makeJob: makers[index], design, learning })),
        ),
      ),
    );
    const cells = yield* Effect.forEach(
      combinations,
      ({ name, scenario, choice, makeJob, design, learning }) =>
        Effect.gen(function* () {
          const market = { scenario, rules: ruleSets[scenario.rules] };
          const jobs = yield* Effect.forEach(plan.seeds, (seed) =>
            makeJob(`${name}-${learning.learner}`, market, design, learning, seed),
          );
          const { learner } = jobs[0].spec;
          return {
            jobs,
            label: {
              scenario: name,
              settings: scenario,
              data: basename(choice.data),
              learner,
              fixedDesign: design,
            },
          };
        }),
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
          : Effect.map(readGroup(out, jobs), (group) => ({ ...label, complete: true, ...group })),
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
