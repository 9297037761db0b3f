import { basename, dirname, join } from 'node:path';
import * as Effect from 'effect/Effect';
import { auditLedger } from '../core/market/audit.js';
import type { Design } from '../core/plant/design.js';
import type { Result } from '../core/results/result.js';
import { VERIFICATION_FORMAT_VERSION, type Audit } from '../core/results/verification.js';
import { defaultScenario, isTwoSettlement } from '../core/scenario/scenario.js';
import { lengthOf, scalePrices, stepHoursOf } from '../core/series/series.js';
import type { SunstackError } from '../core/validation/errors.js';
import { attempt } from '../effects/attempt.js';
import { badInput } from '../effects/failures.js';
import { Files } from '../effects/files/files.js';
import { readDataFile } from '../effects/files/read-data-file.js';
import { Progress } from '../effects/progress.js';
import { auditColumnsFor, auditedRow, TRADING_AUDIT_COLUMNS } from '../tables/ledger/audited-rows.js';
import { checkHourAheadLedger, checkTradingLedger } from '../tables/ledger/ledger-market.js';
import { recordedActivations } from '../tables/ledger/replay.js';
import type { DataOptions } from './shared/options/data-options.js';
import { resolveMarket, type ScenarioOptions } from './shared/options/market-options.js';
import { resolveDesign } from './shared/options/run-options.js';
import { RUN_FILES } from './shared/run-folder/file-names.js';
import { readResult } from './shared/run-folder/stored-run.js';

/** Twice the rounding in a figure written to six decimals. */
const DEFAULT_TOLERANCE = 1e-6;

export interface AuditOptions extends ScenarioOptions, DataOptions {
  readonly ledger: string;
  readonly design?: string | Design;
  /** The error allowed in each figure of the ledger. */
  readonly tolerance?: number;
}

/** The run that a ledger belongs to, if it still lies in its run folder. */
const runOf = (ledger: string): Effect.Effect<Result | undefined, SunstackError, Files> =>
  Effect.gen(function* () {
    if (!basename(ledger).startsWith('ledger-')) return undefined;
    if ((yield* (yield* Files).kindOf(join(dirname(ledger), RUN_FILES.result))) !== 'file') return undefined;
    const result = yield* readResult(dirname(ledger));
    return result.results.some((each) => each.ledger === basename(ledger)) ? result : undefined;
  });

/** Checks every row of a ledger, ours or another tool's, against the laws of its market. */
export const audit = (options: AuditOptions): Effect.Effect<Audit, SunstackError, Files | Progress> =>
  Effect.gen(function* () {
    const { ledger, tolerance = DEFAULT_TOLERANCE } = options;
    const run = yield* runOf(ledger);
    const { scenario } = yield* resolveMarket(options, run?.scenario ?? defaultScenario);
    if (run && options.scenario === undefined)
      (yield* Progress).notice(`Using the scenario of the run in ${dirname(ledger)}.`);
    if (!(tolerance >= 0 && tolerance <= 0.1))
      return yield* badInput(`--tolerance must be from 0 to 0.1, not ${tolerance}`);
    const givenDesign = options.design ?? run?.design;
    if (givenDesign === undefined)
      return yield* badInput('--design is needed: a ledger does not say how large its plant is');
    const design = yield* resolveDesign(givenDesign);
    const data = yield* readDataFile(ledger, { ...options, extraColumns: auditColumnsFor(scenario) });
    yield* attempt(() =>
      isTwoSettlement(scenario)
        ? checkTradingLedger(data, TRADING_AUDIT_COLUMNS)
        : checkHourAheadLedger(data),
    );
    yield* attempt(() => recordedActivations(data, scenario, tolerance));

    const series = scalePrices(data.series, scenario);
    const plant = { design, scenario, stepHours: stepHoursOf(series) };
    const laws = auditLedger(plant, series, data.lines, (row) => auditedRow(data, series, row), tolerance);
    const holds = laws.every((verdict) => verdict.holds);
    return {
      formatVersion: VERIFICATION_FORMAT_VERSION,
      holds,
      ledger,
      rows: lengthOf(series),
      design,
      scenario,
      tolerance,
      laws,
    };
  });
