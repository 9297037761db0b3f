import * as Effect from 'effect/Effect';
import type { runPage } from './run-page.js';

/** The analysis and the report are many files, which a run that writes no folder should not wait to load. */
export const withReport: typeof runPage = (folder, inputs) =>
  Effect.flatMap(
    Effect.promise(() => import('./run-page.js')),
    (page) => page.runPage(folder, inputs),
  );
