import { join } from 'node:path';
import * as Effect from 'effect/Effect';
import { ruleSets } from '../core/market/rules/rule-sets.js';
import { COMPARISON_FORMAT_VERSION, type Comparison } from '../core/results/comparison.js';
import { STUDY_FORMAT_VERSION, type Study } from '../core/results/study.js';
import { messageOf, type InputError, type SunstackError } from '../core/validation/errors.js';
import type { Device } from '../effects/device.js';
import { badInput } from '../effects/failures.js';
import type { OutputFile } from '../effects/files/drafts.js';
import { Files } from '../effects/files/files.js';
import { readStoredJson } from '../effects/files/stored-json.js';
import type { OnnxRuntime } from '../effects/onnx/runtime.js';
import type { Progress } from '../effects/progress.js';
import type { Solver } from '../effects/solver.js';
import { studyPage } from './shared/pages/study-page.js';
import { withReport } from './shared/pages/with-report.js';
import type { PolicyChoice } from './shared/policies/choice.js';
import { loadModel } from './shared/policies/load-model.js';
import { holds } from './shared/run-folder/contents.js';
import { RUN_FILES, SUMMARY_FILES } from './shared/run-folder/file-names.js';
import { lockOutFolder } from './shared/run-folder/lock.js';
import { readHistory, readLedger, readResult } from './shared/run-folder/stored-run.js';

export interface ReportOptions {
  /** The folder of a run, a comparison or a study. */
  readonly folder: string;
  readonly device?: Device;
}

type ReportServices = Files | OnnxRuntime | Progress | Solver;

const damagedResult = (folder: string, how: string): Effect.Effect<never, InputError> =>
  badInput(`${folder} holds a damaged result: ${how}`);

/** A run that has no analysis gets one from its policy and its ledgers, which hold its data. */
const pageOfStoredRun = ({
  folder,
  device = 'auto',
}: ReportOptions): Effect.Effect<OutputFile, SunstackError, ReportServices> =>
  Effect.gen(function* () {
    const result = yield* readResult(folder);
    const { policy, scenario, results } = result;
    const ledgers = results.every(({ ledger }) => ledger !== undefined)
      ? yield* Effect.forEach(results, (each) => readLedger(folder, each))
      : [];
    if (result.analysis === undefined && ledgers.length === 0)
      return yield* damagedResult(folder, 'it has neither an analysis nor the ledgers to make one from');
    const history =
      (yield* holds(folder, RUN_FILES.history)) && result.training ? yield* readHistory(folder) : undefined;

    const model =
      result.analysis === undefined && (yield* holds(folder, RUN_FILES.policy))
        ? yield* loadModel(folder)
        : undefined;
    const choice: PolicyChoice | undefined = policy.action
      ? { kind: 'constant', action: policy.action }
      : model?.sha256 === policy.sha256
        ? model
        : undefined;
    // A run under its user's own rules cannot be played again from here, because their code is never stored.
    const hasOurRules =
      result.rules === scenario.rules &&
      (choice?.kind !== 'model' || choice.model.card.customRules === undefined);
    const played =
      choice && hasOurRules
        ? { choice, market: { scenario, rules: ruleSets[scenario.rules] }, device }
        : undefined;
    return (yield* withReport(folder, { result, data: ledgers, played, history })).page;
  });

const pageOf = (options: ReportOptions): Effect.Effect<OutputFile, SunstackError, ReportServices> =>
  Effect.gen(function* () {
    const { folder } = options;
    if (yield* holds(folder, RUN_FILES.result)) return yield* pageOfStoredRun(options);
    for (const [name, version] of [
      [SUMMARY_FILES.study, STUDY_FORMAT_VERSION],
      [SUMMARY_FILES.compare, COMPARISON_FORMAT_VERSION],
    ] as const) {
      if (yield* holds(folder, name))
        return yield* studyPage(
          folder,
          (yield* readStoredJson(join(folder, name), version)) as unknown as Study | Comparison,
        );
    }
    return yield* badInput(`${folder} holds no finished run, comparison or study`);
  });

/** Writes a folder's `report.html` again. It changes nothing else there. */
export const report = (
  options: ReportOptions,
): Effect.Effect<{ readonly report: string }, SunstackError, ReportServices> =>
  Effect.gen(function* () {
    // Without the lock, the page of one run could land beside the result of the next.
    if ((yield* (yield* Files).kindOf(options.folder)) === 'folder') yield* lockOutFolder(options.folder);
    // A summary that was edited by hand may lack any field.
    const page = yield* Effect.catchAllDefect(pageOf(options), (cause) =>
      damagedResult(options.folder, messageOf(cause)),
    );
    yield* (yield* Files).write([page]);
    return { report: page.path };
  });
