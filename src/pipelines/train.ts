import { join } from 'node:path';
import * as Effect from 'effect/Effect';
import type * as Scope from 'effect/Scope';
import { EARLIER_DEFAULTS } from '../core/learning/training-settings.js';
import { defaultScenario } from '../core/scenario.js';
import { scalePrices } from '../core/series.js';
import { trainingPeriodOf } from '../core/training-period.js';
import { wasMadeWith, type Job } from '../effects/checkpoint.js';
import type { BackEnd, Device } from '../effects/device.js';
import { attempt, type SunstackError } from '../effects/errors.js';
import { asJson, sha256, type Files } from '../effects/files.js';
import { writeModel } from '../effects/onnx/model-file.js';
import { Progress } from '../effects/progress.js';
import { TensorFlow } from '../effects/tensorflow/service.js';
import { ddpg } from './learning/ddpg.js';
import type { Learned, Learner, Lesson } from './learning/lesson.js';
import { pathwise } from './learning/pathwise.js';
import { breachNotices, mismatchNotices, sizingNotices } from './notices.js';
import {
  clockOf,
  resolveData,
  resolveDesign,
  resolveMarket,
  resolveSeed,
  type DataSource,
  type RunOptions,
} from './options.js';
import { inputsOf } from './outputs.js';
import { describeChoice, modelChoice, openChoice } from './policies.js';
import { withReport } from './report/run-page.js';
import { RESULT_FORMAT_VERSION, versions, type Result } from './result.js';
import { checkpointing, savedState, type Resumption } from './resumable.js';
import { bestConstantOn } from './rivals.js';
import type { Services } from './run.js';
import { claimRunFolder } from './run-claim.js';
import { HISTORY_FORMAT_VERSION, ledgerNamesFor, RUN_FILES, runFileNamesFor } from './run-folder.js';
import { score } from './scoring.js';
import { againstSolarOnly } from './solar-only.js';
import { startingChargeNotices } from './starting-charge.js';
import {
  checkTrainable,
  resolveRange,
  resolveRisk,
  resolveSettings,
  type DesignOptions,
  type LearnerOptions,
} from './training-options.js';

export interface TrainOptions extends RunOptions, LearnerOptions, DesignOptions {
  /** `from` and `to` choose hours of these files alone; test files are always played whole. */
  readonly data: DataSource | readonly DataSource[];
  readonly test?: DataSource | readonly DataSource[];
  readonly out: string;
  readonly resume?: boolean;
}

/** Runs a learner from the start, or from the folder's checkpoint. */
const learnInFolder = <State>(
  learner: Learner<State>,
  lesson: Lesson,
  folder: Resumption,
  job: Job,
  device: Device,
): Effect.Effect<Learned & { readonly backEnd: BackEnd }, SunstackError, Services | Scope.Scope> =>
  Effect.gen(function* () {
    const start = (yield* savedState<State>(folder, job)) ?? learner.firstState(lesson);
    const trainer = yield* (yield* TensorFlow).start(device);
    const keep = yield* checkpointing(folder.out, job, start);
    return {
      ...(yield* Effect.scoped(learner.learn(lesson, trainer, start, keep))),
      backEnd: trainer.backEnd,
    };
  });

/** A run that was begun under an earlier release's defaults keeps them. */
const withSettingsOfCheckpoint = (
  lesson: Lesson,
  options: TrainOptions,
): Effect.Effect<Lesson, SunstackError, Files> =>
  Effect.gen(function* () {
    const { series, scenario, design } = lesson;
    const training = [EARLIER_DEFAULTS, ...(options.training ?? [])];
    const settings = yield* attempt(() =>
      resolveSettings({ ...options, training }, series, scenario, design === undefined),
    );
    const isEarlier = yield* wasMadeWith(join(options.out, RUN_FILES.checkpoint), {
      'training setting': settings,
    });
    return isEarlier ? { ...lesson, settings } : lesson;
  });

/** `size` and `train`: learn, export to ONNX, and score the exported file on every data file. @internal */
export const train = (options: TrainOptions): Effect.Effect<Result, SunstackError, Services> =>
  Effect.gen(function* () {
    const { out, test = [], device = 'auto', learner = 'pathwise', resume = false, force = false } = options;
    const progress = yield* Progress;
    const market = yield* resolveMarket(options, defaultScenario);
    const { scenario, rules, customRulesId } = market;
    const fixedDesign = yield* attempt(() =>
      options.design === undefined ? undefined : resolveDesign(options.design),
    );
    const seen = yield* resolveData(options.data, options);
    const data = [...seen, ...([test].flat().length > 0 ? yield* resolveData(test, clockOf(options)) : [])];
    const fresh = yield* attempt((): Lesson => {
      checkTrainable(seen);
      const seed = resolveSeed(options.seed);
      const series = seen.map((file) => scalePrices(file.series, scenario));
      const settings = resolveSettings(options, series, scenario, fixedDesign === undefined);
      return {
        ...market,
        series,
        design: fixedDesign,
        designRange: resolveRange(options, fixedDesign),
        settings,
        seed,
        risk: resolveRisk(options, series, seed),
      };
    });
    const lesson = resume ? yield* withSettingsOfCheckpoint(fresh, options) : fresh;
    const { settings, seed } = lesson;

    const trainedOn = seen.map(trainingPeriodOf);
    const job = {
      'data file': seen.length === 1 ? seen[0].sha256 : sha256(seen.map((file) => file.sha256).join()),
      period: trainedOn.flatMap(({ from, to }) => [from, to]),
      scenario,
      design: fixedDesign ?? null,
      'design range': lesson.designRange ?? null,
      'risk measure': lesson.risk?.worstShare ?? null,
      'rule set': customRulesId ?? null,
      learner,
      'training setting': settings,
      seed,
    };
    const paths = data.map(({ path }) => path);
    const { isResumed, commit } = yield* claimRunFolder({
      out,
      names: [...runFileNamesFor(paths), RUN_FILES.checkpoint],
      inputs: inputsOf(options, market),
      force,
      resume,
    });
    const folder = { out, resume, isResumed };
    const learned = yield* learner === 'ddpg'
      ? learnInFolder(ddpg, lesson, folder, job, device)
      : learnInFolder(pathwise, lesson, folder, job, device);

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
    const modelBytes = yield* attempt(() => writeModel(learned.networks, card));
    progress.update({ stage: 'Scoring the exported policy', fraction: 1 });
    const setup = { rules, scenario, design };
    const choice = yield* attempt(() => modelChoice(RUN_FILES.policy, modelBytes));
    const policy = yield* openChoice(choice, setup, device);
    const rival = yield* bestConstantOn(setup, seen);
    const scored = yield* Effect.forEach(data, (file) => score(setup, policy, file, rival));

    const player = { choice, market, device };
    const ledgerNames = ledgerNamesFor(paths);
    const results = yield* Effect.forEach(scored, ({ result }, index) =>
      Effect.gen(function* () {
        const solarOnly = fixedDesign
          ? undefined
          : yield* againstSolarOnly(player, design, data[index], result);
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
      sizedFor: lesson.risk && `cvar:${lesson.risk.worstShare}`,
      backEnd: { training: learned.backEnd, evaluation: policy.backEnd },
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
      player,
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
