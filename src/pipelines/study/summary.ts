import { join } from 'node:path';
import * as Effect from 'effect/Effect';
import type { SunstackError } from '../../effects/errors.js';
import { asJson, Files } from '../../effects/files.js';
import type { Progress } from '../../effects/progress.js';
import { studyPage } from '../report/study-page.js';
import { SUMMARY_FILES } from '../run-folder.js';
import type { Comparison } from './compare.js';
import { keepOtherBuildsSummary } from './earlier-work.js';
import type { Study } from './study.js';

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
