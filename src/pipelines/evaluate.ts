import { join, parse, resolve } from 'node:path';
import * as Effect from 'effect/Effect';
import type { Design } from '../core/plant/design.js';
import { breachNotices } from '../core/results/notices/limits.js';
import { startingChargeNotices } from '../core/results/notices/starting-charge.js';
import { mismatchNotices } from '../core/results/notices/training-conditions.js';
import { RESULT_FORMAT_VERSION, type Result } from '../core/results/result.js';
import { lengthOf } from '../core/series/series.js';
import type { Setup } from '../core/simulation/setup.js';
import type { SunstackError } from '../core/validation/errors.js';
import { badInput } from '../effects/failures.js';
import type { Output } from '../effects/files/drafts.js';
import { Files } from '../effects/files/files.js';
import { asJson } from '../effects/files/stored-json.js';
import type { OnnxRuntime } from '../effects/onnx/runtime.js';
import { versions } from '../effects/package.js';
import { meterOf, Progress } from '../effects/progress.js';
import { Solver } from '../effects/solver.js';
import { REPLAY_COLUMNS } from '../tables/data-file/ledger.js';
import { filesOfLoadedPolicy, inputsOf } from './shared/command-inputs.js';
import { pathsOf, resolveData, type DataSource } from './shared/options/data-options.js';
import { requirePhysical } from './shared/options/market-options.js';
import { resolveDesign, resolveSeed, type RunOptions } from './shared/options/run-options.js';
import { withReport } from './shared/pages/run-page.js';
import { choosePolicyAndMarket, describeChoice, type PolicySource } from './shared/policies/choice.js';
import { openStrategy } from './shared/policies/strategy.js';
import { claimRunFolder } from './shared/run-folder/claim.js';
import { labelsFor, ledgerNamesFor, RUN_FILES } from './shared/run-folder/file-names.js';
import { checkLooseOutputs } from './shared/run-folder/outputs.js';
import { benchmark, bestConstantOn, ROW_COSTS } from './shared/scoring/rivals.js';
import { score } from './shared/scoring/score.js';

export interface EvaluateOptions extends RunOptions {
  /** A run folder, an `.onnx` file, `caiso`, `ercot`, `mpc`, `constant:1,0,0,1,1` or `replay`. */
  readonly policy: PolicySource;
  readonly data: DataSource | readonly DataSource[];
  readonly design?: string | Design;
  readonly sampleActivations?: boolean;
  /** Also play plain solar, the best constant action and MPC, and find the bound. */
  readonly benchmarks?: boolean;
  /** With several data files, each one's name is added to this path. */
  readonly ledger?: string;
  readonly out?: string;
}

/** The path that `--ledger` gives for each data file, unless the run folder has that very ledger there. */
function ledgerPathsFor({ ledger, out }: EvaluateOptions, data: readonly string[]): (string | undefined)[] {
  if (ledger === undefined) return [];
  const { dir, name, ext } = parse(ledger);
  const paths =
    data.length === 1 ? [ledger] : labelsFor(data).map((label) => join(dir, `${name}-${label}${ext}`));
  const names = ledgerNamesFor(data);
  return paths.map((path, index) =>
    out !== undefined && resolve(path) === resolve(out, names[index]) ? undefined : path,
  );
}

export const evaluate = (
  options: EvaluateOptions,
): Effect.Effect<Result, SunstackError, Files | OnnxRuntime | Progress | Solver> =>
  Effect.gen(function* () {
    const { out, device = 'auto', force = false, sampleActivations = false, benchmarks = false } = options;
    const { choice, card, market } = yield* choosePolicyAndMarket(options);
    const { scenario, rules } = market;
    const dataPaths = pathsOf(options.data);
    const givenDesign = options.design ?? card?.design;
    if (givenDesign === undefined)
      return yield* badInput(`--design is needed: a ${choice.kind} policy has none of its own`);
    if (choice.kind === 'replay' && sampleActivations)
      return yield* badInput(
        '--sample-activations does not go with replay, which reads its activations from the file',
      );
    if (benchmarks) yield* requirePhysical(rules);
    const seed = yield* resolveSeed(options.seed);
    const design = yield* resolveDesign(givenDesign);

    const ledgerPaths = ledgerPathsFor(options, dataPaths);

    const ledgerNames = ledgerNamesFor(dataPaths);
    const extras = ledgerPaths.filter((path) => path !== undefined);
    const inputs = [...inputsOf(options, market), ...(yield* filesOfLoadedPolicy(options.policy, extras))];
    const folder =
      out === undefined
        ? undefined
        : yield* claimRunFolder({
            out,
            names: [RUN_FILES.result, RUN_FILES.report, ...ledgerNames],
            extras,
            inputs,
            playedSha256: describeChoice(choice).sha256,
            force,
          });
    if (folder === undefined) yield* checkLooseOutputs(extras, inputs, force);
    const extraColumns = choice.kind === 'replay' ? REPLAY_COLUMNS : undefined;
    const data = yield* resolveData(options.data, { ...options, extraColumns });

    const setup: Setup = {
      rules,
      scenario,
      design,
      activationSeed: sampleActivations ? seed : undefined,
    };
    const played = { choice, market, device };
    const strategy = yield* openStrategy(played);
    const policyIsMpc = choice.kind === 'mpc';
    const playCost = policyIsMpc ? ROW_COSTS.mpc : 1;
    const rivalsCost = benchmarks ? ROW_COSTS.bound + (policyIsMpc ? 0 : ROW_COSTS.mpc) : 0;
    const meter = yield* meterOf(
      data.reduce((cost, { series }) => cost + (playCost + rivalsCost) * lengthOf(series), 0),
    );
    const solver = benchmarks ? yield* (yield* Solver).open : undefined;
    const scored = yield* Effect.forEach(data, (file) =>
      Effect.gen(function* () {
        const rival =
          choice.kind === 'model' && !benchmarks ? yield* bestConstantOn(setup, [file]) : undefined;
        const { result: earned, ledger } = yield* score(setup, strategy, file, rival, (rows) =>
          meter.advance(`Playing ${file.name}`, playCost * rows),
        );
        const inputs = {
          setup,
          data: file,
          earned,
          activationHoursAt: ledger.activationHoursAt,
          policyIsMpc,
        };
        return {
          ledger,
          result: { ...earned, benchmarks: solver && (yield* benchmark(inputs, solver.solve, meter)) },
        };
      }),
    );

    const results = scored.map(({ result }, index) =>
      out === undefined ? result : { ...result, ledger: ledgerNames[index] },
    );
    const scoredResult: Result = {
      formatVersion: RESULT_FORMAT_VERSION,
      command: 'evaluate',
      design,
      results,
      policy: describeChoice(choice),
      rules: rules.name,
      scenario,
      seed,
      sampledActivations: sampleActivations,
      backEnd: { evaluation: strategy.backEnd },
      notices: [
        ...(card ? mismatchNotices(card, setup, data) : []),
        ...breachNotices(results),
        ...startingChargeNotices(scenario, data, results),
      ],
      versions: versions(),
    };

    const ledgersAt = (paths: readonly (string | undefined)[]): Output[] =>
      paths.flatMap((path, index) =>
        path === undefined ? [] : [{ path, content: scored[index].ledger.asCsv() }],
      );
    const pageInputs = { result: scoredResult, data: scored.map(({ ledger }) => ledger.asData), played };
    const reported = folder && { ...folder, ...(yield* withReport(folder.out, pageInputs)) };
    const result = reported?.result ?? scoredResult;
    if (reported === undefined) yield* (yield* Files).write(ledgersAt(ledgerPaths), { replace: force });
    else {
      yield* reported.commit([
        ...ledgersAt(ledgerPaths),
        ...ledgersAt(ledgerNames.map((name) => join(reported.out, name))),
        reported.page,
        { path: join(reported.out, RUN_FILES.result), content: asJson(result) },
      ]);
    }
    result.notices.forEach((yield* Progress).notice);
    return result;
  }).pipe(Effect.scoped);
