import * as Effect from 'effect/Effect';
import type { beginRun } from '../analysis/begin-run.js';
import type { runPage } from './run-page.js';

/** The analysis and the report are many files, which a run that writes no folder should not wait to load. */
export const withReport: typeof runPage = (folder, inputs) =>
  Effect.flatMap(
    Effect.promise(() => import('./run-page.js')),
    (page) => page.runPage(folder, inputs),
  );

/** `beginRun`, which is likewise loaded only by a run that will have a report. */
export const beginReportedRun: typeof beginRun = (run) =>
  Effect.flatMap(
    Effect.promise(() => import('../analysis/begin-run.js')),
    (analysis) => analysis.beginRun(run),
  );
