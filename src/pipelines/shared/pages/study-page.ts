import { basename, join } from 'node:path';
import * as Effect from 'effect/Effect';
import type { Comparison } from '../../../core/results/comparison.js';
import type { Study } from '../../../core/results/study.js';
import type { SunstackError } from '../../../core/validation/errors.js';
import type { OutputFile } from '../../../effects/files/drafts.js';
import type { Files } from '../../../effects/files/files.js';
import { pageScripts } from '../../../effects/files/page-scripts.js';
import { comparisonEntries, comparisonReport } from '../../../report/comparison-report.js';
import { studyEntries, studyReport } from '../../../report/study-report.js';
import { describeHours, headlineFileIndex } from '../../../report/wording/data-files.js';
import { RUN_FILES } from '../run-folder/file-names.js';
import { readLedger, readResult } from '../run-folder/stored-run.js';
import { digestOf } from './run-page.js';

/** About four years of hourly dispatch, which keeps the page near 2 MB. Each run's own report has its dispatch. */
const MOST_DISPATCH_HOURS = 36_000;

/** The page of a study or a comparison. It shows the dispatch of each group's first seed, while there is room. */
export const studyPage = (
  folder: string,
  summary: Study | Comparison,
): Effect.Effect<OutputFile, SunstackError, Files> =>
  Effect.gen(function* () {
    let hours = 0;
    const entries = summary.command === 'study' ? studyEntries(summary) : comparisonEntries(summary);
    const shown = entries.filter(
      ({ results }) => (hours += results[headlineFileIndex(results)].hours) <= MOST_DISPATCH_HOURS,
    );
    const dispatch = yield* Effect.forEach(shown, ({ name, runs: [first] }) =>
      Effect.gen(function* () {
        const runFolder = join(folder, 'jobs', basename(first.folder));
        const result = yield* readResult(runFolder);
        const file = result.results[headlineFileIndex(result.results)];
        return {
          name: `${name}: ${describeHours(file)}`,
          ...digestOf(result, yield* readLedger(runFolder, file)).dispatch,
        };
      }),
    );
    const scripts = yield* pageScripts;
    const content =
      summary.command === 'study'
        ? studyReport(summary, dispatch, scripts)
        : comparisonReport(summary, dispatch, scripts);
    return { path: join(folder, RUN_FILES.report), content };
  });
