import { join } from 'node:path';
import * as Effect from 'effect/Effect';
import type { SunstackError } from '../../../core/validation/errors.js';
import { badInput } from '../../../effects/failures.js';
import { Files } from '../../../effects/files/files.js';
import { filesOfWorkIn, holds } from '../run-folder/contents.js';
import { RUN_FILES, SUMMARY_FILES, SWEEP_FILES } from '../run-folder/file-names.js';
import { holdsOtherWork, lockOutFolder } from '../run-folder/lock.js';

/** Locks the folder until the command ends. A study may be run again into its own, but not into one with other work. */
export const claimStudyFolder = (
  folder: string,
  command: keyof typeof SUMMARY_FILES,
): Effect.Effect<void, SunstackError, Files> =>
  Effect.gen(function* () {
    yield* lockOutFolder(folder);
    const others = Object.values(SUMMARY_FILES).filter((name) => name !== SUMMARY_FILES[command]);
    for (const name of [RUN_FILES.result, RUN_FILES.checkpoint, SWEEP_FILES.summary, ...others])
      if (yield* holds(folder, name)) yield* Effect.fail(holdsOtherWork(folder, name));
    // A study has no --force, and its own study file may well be called study.json.
    const own = yield* filesOfWorkIn(folder);
    const hasJobs = (yield* (yield* Files).kindOf(join(folder, 'jobs'))) === 'folder';
    for (const name of [SUMMARY_FILES[command], ...(hasJobs ? [] : [RUN_FILES.report])]) {
      if (!own.includes(name) && (yield* holds(folder, name))) {
        yield* badInput(
          `${join(folder, name)} would be overwritten, and no earlier run of ${command} wrote it. Choose another --out.`,
        );
      }
    }
  });
