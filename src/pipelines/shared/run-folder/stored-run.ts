import { basename, join } from 'node:path';
import * as Effect from 'effect/Effect';
import type { TrainingHistory } from '../../../core/learning/training/history.js';
import { checkDesign } from '../../../core/plant/design.js';
import type { DataResult } from '../../../core/results/data-result.js';
import { RESULT_FORMAT_VERSION, type Result } from '../../../core/results/result.js';
import { defaultScenario, deriveScenario } from '../../../core/scenario/scenario.js';
import type { SunstackError } from '../../../core/validation/errors.js';
import { isRecord } from '../../../core/validation/records.js';
import { badInput, validated } from '../../../effects/failures.js';
import type { Files } from '../../../effects/files/files.js';
import { readDataFile } from '../../../effects/files/read-data-file.js';
import { readStoredJson } from '../../../effects/files/stored-json.js';
import type { DataFile } from '../../../tables/data-file/data-file.js';
import { EITHER_AUDIT_COLUMNS } from '../../../tables/ledger/audited-rows.js';
import { RUN_FILES } from './file-names.js';

export const HISTORY_FORMAT_VERSION = 1;

export const readResult = (folder: string): Effect.Effect<Result, SunstackError, Files> =>
  Effect.gen(function* () {
    const path = join(folder, RUN_FILES.result);
    const stored = yield* readStoredJson(path, RESULT_FORMAT_VERSION);
    if (!Array.isArray(stored.results) || stored.results.length === 0 || !stored.results.every(isRecord))
      return yield* badInput(`${path} is not the result of a run`);
    // Settings added since the run was made take their defaults.
    const scenario = yield* validated(path, deriveScenario(defaultScenario, stored.scenario));
    const design = yield* validated(path, checkDesign(stored.design));
    return { rules: scenario.rules, ...stored, scenario, design } as unknown as Result;
  });

export const readLedger = (
  folder: string,
  { ledger }: DataResult,
): Effect.Effect<DataFile, SunstackError, Files> =>
  readDataFile(join(folder, basename(String(ledger))), { extraColumns: EITHER_AUDIT_COLUMNS });

export const readHistory = (folder: string): Effect.Effect<TrainingHistory, SunstackError, Files> =>
  Effect.map(
    readStoredJson(join(folder, RUN_FILES.history), HISTORY_FORMAT_VERSION),
    (stored) => stored as unknown as TrainingHistory,
  );
