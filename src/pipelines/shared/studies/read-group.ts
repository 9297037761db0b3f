import * as Effect from 'effect/Effect';
import { groupOf, type SeedGroup } from '../../../core/results/group.js';
import type { SunstackError } from '../../../core/validation/errors.js';
import type { Files } from '../../../effects/files/files.js';
import { readHistory, readResult } from '../run-folder/stored-run.js';
import { jobFolder, type Job } from './job.js';

/** The figures of jobs that differ only in their seed, from their run folders. */
export const readGroup = (
  out: string,
  jobs: readonly Job[],
): Effect.Effect<SeedGroup, SunstackError, Files> =>
  Effect.gen(function* () {
    const runs = yield* Effect.forEach(jobs, (job) => readResult(jobFolder(out, job)));
    const histories = yield* Effect.forEach(jobs, (job) => readHistory(jobFolder(out, job)));
    return groupOf(
      runs.map((result, index) => ({
        ...result,
        folder: `jobs/${jobs[index].id}`,
        curve: histories[index].actor,
      })),
    );
  });
