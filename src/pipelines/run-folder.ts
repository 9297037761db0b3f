import { basename, join, parse } from 'node:path';
import * as Effect from 'effect/Effect';
import { checkDesign } from '../core/design.js';
import { defaultScenario, deriveScenario } from '../core/scenario.js';
import { isRecord } from '../core/settings.js';
import { nameDraftedBy } from '../effects/disk/drafts.js';
import { accept, attempt, InputError, type SunstackError } from '../effects/errors.js';
import { Files, readStoredJson, sha256 } from '../effects/files.js';
import { MAX_MODEL_BYTES } from '../effects/onnx/model-file.js';
import { readDataFile, type DataFile } from '../effects/tables/data-file.js';
import { AUDIT_COLUMNS } from '../effects/tables/ledger.js';
import type { History } from './learning/lesson.js';
import { RESULT_FORMAT_VERSION, type DataResult, type Result } from './result.js';

export const RUN_FILES = {
  policy: 'policy.onnx',
  result: 'result.json',
  history: 'history.json',
  report: 'report.html',
  checkpoint: 'checkpoint.json',
} as const;

export const HISTORY_FORMAT_VERSION = 1;

export const SWEEP_FILES = { table: 'sweep.csv', summary: 'sweep.json' } as const;

/** The summaries of folders that hold many runs, by the command that writes them. */
export const SUMMARY_FILES = { study: 'study.json', compare: 'compare.json' } as const;

export const safeName = (text: string): string => text.replace(/[^\p{L}\p{N}._-]+/gu, '_').slice(0, 60);

/** A label for each data file, safe in a file name and unlike the others even where letter case is ignored. */
export function labelsFor(dataPaths: readonly string[]): string[] {
  const taken = new Set<string>();
  return dataPaths.map((path) => {
    const stem = safeName(parse(path).name);
    let label = stem;
    for (let copy = 2; taken.has(label.toLowerCase()); copy++) label = `${stem}-${copy}`;
    taken.add(label.toLowerCase());
    return label;
  });
}

export const ledgerNamesFor = (dataPaths: readonly string[]): string[] =>
  labelsFor(dataPaths).map((label) => `ledger-${label}.csv`);

/** The files of a finished training run. The result comes last, as it does when they are written. */
export const runFileNamesFor = (dataPaths: readonly string[]): string[] => [
  RUN_FILES.policy,
  RUN_FILES.history,
  ...ledgerNamesFor(dataPaths),
  RUN_FILES.report,
  RUN_FILES.result,
];

export const holds = (folder: string, name: string): Effect.Effect<boolean, SunstackError, Files> =>
  Effect.flatMap(Files, (files) => Effect.map(files.kindOf(join(folder, name)), (kind) => kind === 'file'));

/** Files that are written one at a time, and only under the folder's lock. */
const WRITTEN_SINGLY: readonly (string | undefined)[] = [
  RUN_FILES.checkpoint,
  RUN_FILES.report,
  ...Object.values(SUMMARY_FILES),
];

/** Keeps other commands out of the folder until this one ends, and clears up after any that was killed there. */
export const lockOutFolder = (folder: string): Effect.Effect<void, SunstackError, Files> =>
  Effect.gen(function* () {
    const files = yield* Files;
    if (folder === '') yield* Effect.fail(new InputError('--out must name a folder'));
    if ((yield* files.kindOf(folder)) === 'file')
      yield* Effect.fail(new InputError(`--out ${folder} is a file, not a folder`));
    yield* files.lock(folder);
    for (const name of yield* files.list(join(folder)))
      if (WRITTEN_SINGLY.includes(nameDraftedBy(name))) yield* files.remove(join(folder, name));
  });

export const holdsOtherWork = (folder: string, name: string): InputError =>
  new InputError(`${folder} holds other work (${name}). Choose another --out.`);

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
        yield* Effect.fail(
          new InputError(
            `${join(folder, name)} would be overwritten, and no earlier run of ${command} wrote it. Choose another --out.`,
          ),
        );
      }
    }
  });

export const readResult = (folder: string): Effect.Effect<Result, SunstackError, Files> =>
  Effect.gen(function* () {
    const path = join(folder, RUN_FILES.result);
    const stored = yield* readStoredJson(path, RESULT_FORMAT_VERSION);
    return yield* attempt(() => {
      if (!Array.isArray(stored.results) || stored.results.length === 0 || !stored.results.every(isRecord)) {
        throw new InputError(`${path} is not the result of a run`);
      }
      // Settings added since the run was made take their defaults.
      const scenario = accept(path, deriveScenario(defaultScenario, stored.scenario));
      return {
        rules: scenario.rules,
        ...stored,
        scenario,
        design: accept(path, checkDesign(stored.design)),
      } as unknown as Result;
    });
  });

export const readLedger = (
  folder: string,
  { ledger }: DataResult,
): Effect.Effect<DataFile, SunstackError, Files> =>
  readDataFile(join(folder, basename(String(ledger))), { extraColumns: AUDIT_COLUMNS });

export const readHistory = (folder: string): Effect.Effect<History, SunstackError, Files> =>
  Effect.map(
    readStoredJson(join(folder, RUN_FILES.history), HISTORY_FORMAT_VERSION),
    (stored) => stored as unknown as History,
  );

/** A field that tells each of our JSON files from a user's own file of the same name. */
const TELLING_FIELDS: Readonly<Record<string, string>> = {
  [RUN_FILES.result]: 'results',
  [RUN_FILES.history]: 'learner',
  [RUN_FILES.checkpoint]: 'checksum',
  [SWEEP_FILES.summary]: 'rows',
  [SUMMARY_FILES.study]: 'groups',
  [SUMMARY_FILES.compare]: 'hybrid',
};

/** The file's fields if it is ours, of any version. */
const storedIn = (
  folder: string,
  name: string,
): Effect.Effect<Readonly<Record<string, unknown>> | undefined, never, Files> =>
  readStoredJson(join(folder, name), Infinity).pipe(
    Effect.map((stored) => (TELLING_FIELDS[name] in stored ? stored : undefined)),
    Effect.orElseSucceed(() => undefined),
  );

export const holdsTrainingResult = (folder: string): Effect.Effect<boolean, never, Files> =>
  Effect.map(storedIn(folder, RUN_FILES.result), (result) => result?.training !== undefined);

/** Absent if the folder has no model that can be read. */
export const modelSha256In = (folder: string): Effect.Effect<string | undefined, never, Files> =>
  Effect.flatMap(Files, (files) => files.read(join(folder, RUN_FILES.policy), MAX_MODEL_BYTES)).pipe(
    Effect.map(sha256),
    Effect.orElseSucceed(() => undefined),
  );

const played = (summary: Readonly<Record<string, unknown>> | undefined, modelSha256?: string): boolean =>
  modelSha256 !== undefined && isRecord(summary?.policy) && summary.policy.sha256 === modelSha256;

export const holdsSweepOf = (folder: string, modelSha256?: string): Effect.Effect<boolean, never, Files> =>
  Effect.map(storedIn(folder, SWEEP_FILES.summary), (sweep) => played(sweep, modelSha256));

const ledgersNamedBy = (results: unknown): string[] =>
  (Array.isArray(results) ? results : [])
    .filter(isRecord)
    .map(({ ledger }) => String(ledger))
    .filter((name) => /^ledger-[^/\\]*\.csv$/.test(name));

/** The files in a folder that a run, a sweep or a study wrote, summaries first. All others are the user's. */
export const filesOfWorkIn = (folder: string): Effect.Effect<string[], SunstackError, Files> =>
  Effect.gen(function* () {
    const { policy, report, history, checkpoint } = RUN_FILES;
    const [result, sweep] = [
      yield* storedIn(folder, RUN_FILES.result),
      yield* storedIn(folder, SWEEP_FILES.summary),
    ];
    const isOurs = (name: string): Effect.Effect<boolean, never, Files> =>
      Effect.map(storedIn(folder, name), (stored) => stored !== undefined);
    const studies = yield* Effect.filter(Object.values(SUMMARY_FILES), isOurs);
    const training = yield* Effect.filter([history, checkpoint], isOurs);
    const modelSha256 = yield* modelSha256In(folder);
    const wasPlayed = played(result, modelSha256) || played(sweep, modelSha256);
    const names = [
      ...(result ? [RUN_FILES.result] : []),
      ...(sweep ? [SWEEP_FILES.summary, SWEEP_FILES.table] : []),
      ...studies,
      ...(result || studies.length > 0 ? [report] : []),
      ...ledgersNamedBy(result?.results),
      ...training,
      ...(wasPlayed || training.length > 0 ? [policy] : []),
    ];
    return yield* Effect.filter(names, (name) => holds(folder, name));
  });
