import { join } from 'node:path';
import * as Effect from 'effect/Effect';
import { scalePrices, stepHoursOf } from '../../core/series.js';
import type { SunstackError } from '../../effects/errors.js';
import type { Files, Output } from '../../effects/files.js';
import type { OnnxRuntime } from '../../effects/onnx/runtime.js';
import { pageScripts } from '../../effects/page-scripts.js';
import { Progress } from '../../effects/progress.js';
import type { Solver } from '../../effects/solver.js';
import type { DataFile } from '../../effects/tables/data-file.js';
import { auditedRow, isLedger } from '../../effects/tables/ledger.js';
import { digestLedger, type LedgerDigest } from '../../report/ledger-digest.js';
import { runReport } from '../../report/run-report.js';
import { partYearWarning } from '../../report/wording.js';
import type { History } from '../learning/lesson.js';
import type { Result } from '../result.js';
import { RUN_FILES } from '../run-folder.js';
import { analyse, type Subject } from './analysis.js';

/** `ledger` is a data file with a ledger's columns as its extras. */
export function digestOf({ design, scenario }: Result, ledger: DataFile): LedgerDigest {
  const series = scalePrices(ledger.series, scenario);
  return digestLedger({ design, scenario, stepHours: stepHoursOf(series) }, series, (row) =>
    auditedRow(ledger, series, row),
  );
}

export interface RunMaterial extends Subject {
  readonly history?: History;
}

/** The result with its analysis, which is worked out unless it has one, and the page that shows them. */
export const withReport = (
  folder: string,
  { history, ...subject }: RunMaterial,
): Effect.Effect<{ result: Result; page: Output }, SunstackError, Files | OnnxRuntime | Progress | Solver> =>
  Effect.gen(function* () {
    (yield* Progress).update({ stage: 'Making the report', fraction: 1 });
    const given = subject.result;
    const analysis = given.analysis ?? (yield* analyse(subject));
    const partYear = given.analysis ? undefined : partYearWarning(analysis);
    const notices = [...(given.notices ?? []), ...(partYear ? [partYear] : [])];
    const result = { ...given, notices, analysis };
    const ledgers = subject.data.filter(isLedger).map((ledger) => digestOf(result, ledger));
    const content = runReport({ result, analysis, ledgers, history }, yield* pageScripts);
    return { result, page: { path: join(folder, RUN_FILES.report), content } };
  });
