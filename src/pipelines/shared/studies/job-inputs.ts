import * as Effect from 'effect/Effect';
import { RunError, type SunstackError } from '../../../core/validation/errors.js';
import { attempt } from '../../../effects/attempt.js';
import { runFailure } from '../../../effects/failures.js';
import { Files } from '../../../effects/files/files.js';
import { MAX_DATA_BYTES } from '../../../effects/files/read-data-file.js';
import { installedBuild } from '../../../effects/package.js';
import { findRulesModule } from '../../../effects/user-rules/module.js';
import { sha256 } from '../../../tables/hash.js';
import { dataFilesOf, type Job } from './job.js';

const changed = (what: string): RunError =>
  new RunError(`${what} changed after the study began. Run the study again.`);

export const readPlannedData = (
  path: string,
  hash: string,
): Effect.Effect<Uint8Array, SunstackError, Files> =>
  Effect.gen(function* () {
    const bytes = yield* (yield* Files).read(path, MAX_DATA_BYTES);
    return sha256(bytes) === hash ? bytes : yield* Effect.fail(changed(path));
  });

export const checkBuild = (wanted: string): Effect.Effect<void, SunstackError> =>
  Effect.flatMap(attempt(installedBuild), (installed) =>
    installed === wanted
      ? Effect.void
      : runFailure(`Sunstack ${wanted} was replaced by ${installed} while it ran. Start it again.`),
  );

/** A job may start hours after it was planned. Its result must not be filed under inputs that have changed since. */
export const checkUnchanged = (job: Job): Effect.Effect<void, SunstackError, Files> =>
  Effect.gen(function* () {
    const { spec, rulesPath } = job;
    yield* checkBuild(spec.build);
    if (rulesPath !== undefined && (yield* findRulesModule(rulesPath)).sha256 !== spec.rules)
      yield* Effect.fail(changed(`${rulesPath}, or a file that it imports,`));
    for (const [path, hash] of dataFilesOf(job)) yield* readPlannedData(path, hash);
  });
