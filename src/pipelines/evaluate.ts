import { join, parse, resolve } from 'node:path';
import * as Effect from 'effect/Effect';
import type { Design } from '../core/design.js';
import { lengthOf } from '../core/series.js';
import { attempt, InputError, type SunstackError } from '../effects/errors.js';
import { asJson, Files, type Output } from '../effects/files.js';
import type { OnnxRuntime } from '../effects/onnx/runtime.js';
import { meterOf, Progress } from '../effects/progress.js';
import { Solver } from '../effects/solver.js';
import { REPLAY_COLUMNS } from '../effects/tables/ledger.js';
import { requirePhysical } from './bound.js';
import { breachNotices, mismatchNotices } from './notices.js';
import { resolveData, resolveDesign, resolveSeed, type DataSource, type RunOptions } from './options.js';
import { checkLooseOutputs, filesOfLoadedPolicy, inputsOf, pathsOf } from './outputs.js';
import { choosePolicyAndMarket, describeChoice, openChoice, type PolicySource } from './policies.js';
import { withReport } from './report/run-page.js';
import { RESULT_FORMAT_VERSION, versions, type Result } from './result.js';
import { benchmark, bestConstantOn, ROW_COSTS } from './rivals.js';
import { claimRunFolder } from './run-claim.js';
import { labelsFor, ledgerNamesFor, RUN_FILES } from './run-folder.js';
import { score, type Setup } from './scoring.js';
import { startingChargeNotices } from './starting-charge.js';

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
    const { seed, design, ledgerPaths } = yield* attempt(() => {
      const given = options.design ?? card?.design;
      if (given === undefined)
        throw new InputError(`--design is needed: a ${choice.kind} policy has none of its own`);
      if (choice.kind === 'replay' && sampleActivations) {
        throw new InputError(
          '--sample-activations does not go with replay, which reads its activations from the file',
        );
      }
      if (benchmarks) requirePhysical(rules);
      return {
        seed: resolveSeed(options.seed),
        design: resolveDesign(given),
        ledgerPaths: ledgerPathsFor(options, dataPaths),
      };
    });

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
    const policy = yield* openChoice(choice, setup, device);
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
        const { result: played, ledger } = yield* score(setup, policy, file, rival, (rows) =>
          meter.advance(`Playing ${file.name}`, playCost * rows),
        );
        const contest = {
          setup,
          data: file,
          played,
          activationHoursAt: ledger.activationHoursAt,
          policyIsMpc,
        };
        return {
          ledger,
          result: { ...played, benchmarks: solver && (yield* benchmark(contest, solver.solve, meter)) },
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
      backEnd: { evaluation: policy.backEnd },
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
    const material = {
      result: scoredResult,
      data: scored.map(({ ledger }) => ledger.asData),
      player: { choice, market, device },
    };
    const reported = folder && { ...folder, ...(yield* withReport(folder.out, material)) };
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
