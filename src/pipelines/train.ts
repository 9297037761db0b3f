import { join } from 'node:path';
import * as Effect from 'effect/Effect';
import { DEFAULT_LEARNER } from '../core/learning/learners.js';
import { breachNotices, sizingNotices } from '../core/results/notices/limits.js';
import { startingChargeNotices } from '../core/results/notices/starting-charge.js';
import { mismatchNotices } from '../core/results/notices/training-conditions.js';
import { RESULT_FORMAT_VERSION, type Result } from '../core/results/result.js';
import { defaultScenario } from '../core/scenario/scenario.js';
import { trainingPeriodOf } from '../core/seen-hours/training-period.js';
import type { SunstackError } from '../core/validation/errors.js';
import { attempt } from '../effects/attempt.js';
import { asJson } from '../effects/files/stored-json.js';
import { writeModel } from '../effects/onnx/model-file.js';
import { versions } from '../effects/package.js';
import { Progress } from '../effects/progress.js';
import { inputsOf } from './shared/command-inputs.js';
import { resolveData, withoutDateRange } from './shared/options/data-options.js';
import { resolveMarket } from './shared/options/market-options.js';
import { resolveOptionalDesign } from './shared/options/run-options.js';
import { withReport } from './shared/pages/run-page.js';
import { describeChoice } from './shared/policies/choice.js';
import { loadedModelFrom } from './shared/policies/load-model.js';
import { openStrategy } from './shared/policies/strategy.js';
import { claimRunFolder } from './shared/run-folder/claim.js';
import { ledgerNamesFor, RUN_FILES, runFileNamesFor } from './shared/run-folder/file-names.js';
import { HISTORY_FORMAT_VERSION } from './shared/run-folder/stored-run.js';
import type { Services } from './shared/run-pipeline.js';
import { againstSolarOnly, bestConstantOn } from './shared/scoring/rivals.js';
import { score } from './shared/scoring/score.js';
import { resolveProblem, runInputsOf, type TrainOptions } from './shared/training/problem.js';
import { runLearner } from './shared/training/run-learner.js';

/** `size` and `train`: learn, export to ONNX, and score the exported file on every data file. @internal */
export const train = (options: TrainOptions): Effect.Effect<Result, SunstackError, Services> =>
  Effect.gen(function* () {
    const {
      out,
      test = [],
      device = 'auto',
      learner = DEFAULT_LEARNER,
      resume = false,
      force = false,
    } = options;
    const progress = yield* Progress;
    const market = yield* resolveMarket(options, defaultScenario);
    const { scenario, rules, customRulesId } = market;
    const fixedDesign = yield* resolveOptionalDesign(options.design);
    const seen = yield* resolveData(options.data, options);
    const data = [
      ...seen,
      ...([test].flat().length > 0 ? yield* resolveData(test, withoutDateRange(options)) : []),
    ];
    const problem = yield* resolveProblem(options, market, seen, fixedDesign);
    const { settings, seed } = problem;
    const trainedOn = seen.map(trainingPeriodOf);

    const paths = data.map(({ path }) => path);
    const { isResumed, commit } = yield* claimRunFolder({
      out,
      names: [...runFileNamesFor(paths), RUN_FILES.checkpoint],
      inputs: inputsOf(options, market),
      force,
      resume,
    });

    const learned = yield* runLearner(learner, problem, {
      market,
      folder: { out, resume, isResumed },
      inputs: runInputsOf(learner, problem, market, trainedOn),
      device,
    });

    const { design, designRange, typicalDay } = learned;
    const card = {
      learner,
      seed,
      customRules: customRulesId && rules.name,
      scenario,
      design,
      designRange,
      trainedOn,
      typicalDay,
    };
    const modelBytes = writeModel(learned.networks, card);
    progress.update({ stage: 'Scoring the exported policy', fraction: 1 });
    const setup = { rules, scenario, design };
    const choice = yield* attempt(() => loadedModelFrom(RUN_FILES.policy, modelBytes));
    const played = { choice, market, device };
    const strategy = yield* openStrategy(played);
    const rival = yield* bestConstantOn(setup, seen);
    const scored = yield* Effect.forEach(data, (file) => score(setup, strategy, file, rival));

    const ledgerNames = ledgerNamesFor(paths);
    const results = yield* Effect.forEach(scored, ({ result }, index) =>
      Effect.gen(function* () {
        const solarOnly = fixedDesign
          ? undefined
          : yield* againstSolarOnly(played, design, data[index], result);
        return { ...result, solarOnly, ledger: ledgerNames[index] };
      }),
    );
    const scoredResult: Result = {
      formatVersion: RESULT_FORMAT_VERSION,
      command: fixedDesign ? 'train' : 'size',
      design,
      results,
      policy: describeChoice(choice),
      rules: rules.name,
      scenario,
      seed,
      sampledActivations: false,
      training: settings,
      sizedFor: problem.risk && `cvar:${problem.risk.worstShare}`,
      backEnd: { training: learned.backEnd, evaluation: strategy.backEnd },
      notices: [
        ...(fixedDesign ? [] : sizingNotices(design, scenario)),
        ...mismatchNotices(card, setup, data.slice(seen.length)),
        ...breachNotices(results),
        ...startingChargeNotices(scenario, data, results),
      ],
      versions: versions(),
    };
    const { result, page } = yield* withReport(out, {
      result: scoredResult,
      data: scored.map(({ ledger }) => ledger.asData),
      played,
      history: learned.history,
    });
    yield* commit([
      page,
      { path: join(out, RUN_FILES.policy), content: modelBytes },
      {
        path: join(out, RUN_FILES.history),
        content: asJson({ formatVersion: HISTORY_FORMAT_VERSION, learner, ...learned.history }),
      },
      ...scored.map(({ ledger }, index) => ({
        path: join(out, ledgerNames[index]),
        content: ledger.asCsv(),
      })),
      { path: join(out, RUN_FILES.result), content: asJson(result) },
    ]);
    result.notices.forEach(progress.notice);
    return result;
  }).pipe(Effect.scoped);
