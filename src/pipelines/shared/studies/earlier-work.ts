import { join, parse } from 'node:path';
import * as Effect from 'effect/Effect';
import { MEGABYTE } from '../../../core/validation/bytes.js';
import type { SunstackError } from '../../../core/validation/errors.js';
import { isRecord } from '../../../core/validation/records.js';
import { Files } from '../../../effects/files/files.js';
import { runningBuild, storedBuild } from '../../../effects/package.js';
import { Progress } from '../../../effects/progress.js';
import { sha256 } from '../../../tables/hash.js';
import { RUN_FILES, safeName } from '../run-folder/file-names.js';
import type { Job } from './job.js';

const MAX_SUMMARY_BYTES = 500 * MEGABYTE;

/** Says why runs that are in the folder do not count as finished. */
export const noteOtherRuns = (
  out: string,
  jobs: readonly Job[],
): Effect.Effect<void, SunstackError, Files | Progress> =>
  Effect.gen(function* () {
    const files = yield* Files;
    const folder = join(out, 'jobs');
    if ((yield* files.kindOf(folder)) !== 'folder') return;
    const ids = new Set(jobs.map(({ id }) => id));
    const others = (yield* files.list(folder)).filter((name) => /^[^.].*-seed-/.test(name) && !ids.has(name));
    if (others.length === 0) return;
    (yield* Progress).notice(
      `Runs from other settings, data, rules or builds of Sunstack are kept in ${folder}, and not used: ${others.length}.`,
    );
  });

function buildOf(summary: Uint8Array): string {
  try {
    const stored: unknown = JSON.parse(new TextDecoder().decode(summary));
    return isRecord(stored) ? storedBuild(stored.build) : 'unknown';
  } catch {
    return 'unknown';
  }
}

/** Copies a summary by another build, and its page, to names of their own: this build could not make them again. */
export const keepOtherBuildsSummary = (
  out: string,
  summaryName: string,
): Effect.Effect<void, SunstackError, Files | Progress> =>
  Effect.gen(function* () {
    const files = yield* Files;
    if ((yield* files.kindOf(join(out, summaryName))) !== 'file') return;
    const summary = yield* files.read(join(out, summaryName), MAX_SUMMARY_BYTES);
    const build = buildOf(summary);
    if (build === runningBuild()) return;

    const copyOf = (file: string): string => {
      const { name, ext } = parse(file);
      return join(out, `${name}-${safeName(build.split('+')[0])}-${sha256(summary).slice(0, 8)}${ext}`);
    };
    const page = join(out, RUN_FILES.report);
    // A rerun that was killed half way has made the copies, and may have replaced the page.
    if ((yield* files.kindOf(copyOf(summaryName))) === 'absent') {
      const pages =
        (yield* files.kindOf(page)) === 'file'
          ? [{ path: copyOf(page), content: yield* files.read(page, MAX_SUMMARY_BYTES) }]
          : [];
      yield* files.write([...pages, { path: copyOf(summaryName), content: summary }]);
    }
    (yield* Progress).notice(`The summary by Sunstack ${build} is kept as ${copyOf(summaryName)}.`);
  });
