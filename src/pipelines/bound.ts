import { join } from 'node:path';
import * as Effect from 'effect/Effect';
import { meanActivationHours } from '../core/activation.js';
import type { Design } from '../core/design.js';
import { annualise } from '../core/economics.js';
import type { RuleSet } from '../core/interval.js';
import { foresee, type Foresight } from '../core/planning/foresight.js';
import { foreseeAndSize, USUAL_SIZING_ROUNDS } from '../core/planning/foresight-sizing.js';
import type { PvBacking } from '../core/planning/operation.js';
import { physical } from '../core/rules/rule-sets.js';
import { defaultScenario } from '../core/scenario.js';
import { hoursOf, lengthOf, scalePrices, stepHoursOf } from '../core/series.js';
import { trainingPeriodOf } from '../core/training-period.js';
import { attempt, InputError, type SunstackError } from '../effects/errors.js';
import { asJson, type Files } from '../effects/files.js';
import type { OnnxRuntime } from '../effects/onnx/runtime.js';
import { drive, meterOf, Progress } from '../effects/progress.js';
import { Solver } from '../effects/solver.js';
import type { DataFile } from '../effects/tables/data-file.js';
import { sizingNotices } from './notices.js';
import {
  resolveData,
  resolveDesign,
  resolveMarket,
  resolveSeed,
  type DataSource,
  type RunOptions,
} from './options.js';
import { inputsOf } from './outputs.js';
import { describeData, RESULT_FORMAT_VERSION, versions, type DataResult, type Result } from './result.js';
import { withReport } from './report/run-page.js';
import { claimRunFolder } from './run-claim.js';
import { RUN_FILES } from './run-folder.js';
import { startingChargeNotices } from './starting-charge.js';

export interface BoundOptions extends RunOptions {
  readonly data: DataSource | readonly DataSource[];
  /** When absent, the bound chooses the design too, on the first data file. */
  readonly design?: string | Design;
  /** `reliable` limits PV's backing of regulation to κ × actual. That is tighter, but no longer a bound. */
  readonly pvBacking?: PvBacking;
  readonly out?: string;
}

export function requirePhysical(rules: RuleSet): void {
  if (rules !== physical)
    throw new InputError(`the bound holds under the physical rules alone, not under ${rules.name}`);
}

const RELIABLE_NOTICE =
  'With PV backing limited to κ × actual this is not an upper bound: a forecast that runs high can beat it.';

/** The most that any policy could have earned under the physical rules. */
export const bound = (
  options: BoundOptions,
): Effect.Effect<Result, SunstackError, Files | OnnxRuntime | Progress | Solver> =>
  Effect.gen(function* () {
    const { out, force = false, pvBacking = 'all' } = options;
    const { scenario, rules } = yield* resolveMarket(options, defaultScenario);
    const { given, seed } = yield* attempt(() => {
      requirePhysical(rules);
      return {
        given: options.design === undefined ? undefined : resolveDesign(options.design),
        seed: resolveSeed(options.seed),
      };
    });
    const names = [RUN_FILES.result, RUN_FILES.report];
    const folder =
      out === undefined ? undefined : yield* claimRunFolder({ out, names, inputs: inputsOf(options), force });
    const data = yield* resolveData(options.data, options);
    const { solve, backEnd } = yield* (yield* Solver).open;

    const foresightOn = ({ series }: DataFile): Foresight => {
      const mean = meanActivationHours(scenario, stepHoursOf(series));
      return { scenario, series: scalePrices(series, scenario), activationHoursAt: () => mean, pvBacking };
    };
    const sizingRows = given ? 0 : (USUAL_SIZING_ROUNDS - 1) * lengthOf(data[0].series);
    const meter = yield* meterOf(data.reduce((rows, { series }) => rows + lengthOf(series), sizingRows));
    const sized = given
      ? undefined
      : yield* drive(foreseeAndSize(foresightOn(data[0]), solve), (rows) =>
          meter.advance('Sizing with foresight', rows),
        );
    const design = (given ?? sized?.design) as Design;

    const sizedOn = sized ? [trainingPeriodOf(data[0])] : [];
    const results = yield* Effect.forEach(data, (file, index) =>
      Effect.gen(function* () {
        const wasSizedOn = sized !== undefined && index === 0;
        const { period, storedEnergyChangeMwh } = wasSizedOn
          ? sized
          : yield* drive(foresee(foresightOn(file), design, solve), (rows) =>
              meter.advance(`Bounding ${file.name}`, rows),
            );
        const annual = annualise(design, scenario, period.operating, hoursOf(file.series));
        return {
          ...describeData(file, sizedOn),
          period,
          annual,
          storedEnergyChangeMwh,
        } satisfies DataResult;
      }),
    );

    const result: Result = {
      formatVersion: RESULT_FORMAT_VERSION,
      command: 'bound',
      design,
      results,
      policy: { kind: 'foresight', pvBacking, netProfitCeiling: sized?.netProfitCeiling },
      rules: rules.name,
      scenario,
      seed,
      sampledActivations: false,
      backEnd: { evaluation: backEnd },
      notices: [
        ...(sized ? sizingNotices(design, scenario) : []),
        ...(pvBacking === 'reliable' ? [RELIABLE_NOTICE] : []),
        ...startingChargeNotices(scenario, data, results),
      ],
      versions: versions(),
    };
    const reported = folder && {
      ...folder,
      ...(yield* withReport(folder.out, { result, data, trainedOn: sizedOn })),
    };
    if (reported !== undefined) {
      const summary = { path: join(reported.out, RUN_FILES.result), content: asJson(reported.result) };
      yield* reported.commit([reported.page, summary]);
    }
    const finished = reported?.result ?? result;
    finished.notices.forEach((yield* Progress).notice);
    return finished;
  }).pipe(Effect.scoped);
