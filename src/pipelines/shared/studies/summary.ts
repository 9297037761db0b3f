import { join } from 'node:path';
import * as Effect from 'effect/Effect';
import type { Comparison } from '../../../core/results/comparison.js';
import type { Study } from '../../../core/results/study.js';
import type { SunstackError } from '../../../core/validation/errors.js';
import { Files } from '../../../effects/files/files.js';
import { asJson } from '../../../effects/files/stored-json.js';
import type { Progress } from '../../../effects/progress.js';
import { studyPage } from '../pages/study-page.js';
import { SUMMARY_FILES } from '../run-folder/file-names.js';
import { keepOtherBuildsSummary } from './earlier-work.js';

/** Writes the page of a study or a comparison, and then its JSON. */
export const writeSummary = (
  out: string,
  summary: Study | Comparison,
): Effect.Effect<void, SunstackError, Files | Progress> =>
  Effect.gen(function* () {
    const name = SUMMARY_FILES[summary.command];
    const page = yield* studyPage(out, summary);
    yield* keepOtherBuildsSummary(out, name);
    yield* (yield* Files).write([page, { path: join(out, name), content: asJson(summary) }]);
  });
