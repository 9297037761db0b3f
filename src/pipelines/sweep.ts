import { join } from 'node:path';
import * as Effect from 'effect/Effect';
import type { Design } from '../core/design.js';
import { MAX_SWEEP_ROWS, parseDesignGrid } from '../core/design-grid.js';
import { annualise } from '../core/economics.js';
import { range } from '../core/learning/ops.js';
import { MONEY_PARTS } from '../core/money.js';
import { hoursOf, lengthOf, scalePrices } from '../core/series.js';
import { accept, attempt, attemptAsync, InputError, type SunstackError } from '../effects/errors.js';
import { asJson, type Files } from '../effects/files.js';
import type { OnnxRuntime } from '../effects/onnx/runtime.js';
import { meterOf, Progress } from '../effects/progress.js';
import { recordsAsCsv } from '../effects/tables/csv-output.js';
import { openBatcher } from './batch.js';
import { sumOver } from './learning/lesson.js';
import { conditionNotices, isInTrainedRange } from './notices.js';
import {
  resolveConcurrency,
  resolveData,
  resolveDesign,
  resolveSeed,
  type DataSource,
  type RunOptions,
} from './options.js';
import { inputsOf } from './outputs.js';
import { choosePolicyAndMarket, describeChoice, type PolicySource } from './policies.js';
import { describeData, versions, type DataDescription, type Earnings, type Result } from './result.js';
import { claimRunFolder } from './run-claim.js';
import { SWEEP_FILES } from './run-folder.js';
import { sweepChargeNotices } from './starting-charge.js';

export const SWEEP_FORMAT_VERSION = 1;

export interface SweepOptions extends RunOptions {
  /** A trained policy, or a constant one. */
  readonly policy: PolicySource;
  readonly data: DataSource | readonly DataSource[];
  /** A list, or a grid such as `10:20:2.5/5,10/10:40:10`. */
  readonly designs: string | readonly (string | Design)[];
  /** Plays each design with this many draws of the activations, from `seed` upwards, in place of their means. */
  readonly samples?: number;
  /** Threads; the default is one for each core. */
  readonly jobs?: number;
  readonly out?: string;
}

export interface SweepRow extends Earnings {
  readonly design: Design;
  /** The place of its file in the sweep's `data`. */
  readonly dataIndex: number;
  readonly activationSeed?: number;
  /** Absent for a policy that was not trained. */
  readonly inTrainedRange?: boolean;
}

export interface Sweep extends Pick<
  Result,
  'policy' | 'rules' | 'scenario' | 'seed' | 'backEnd' | 'notices' | 'versions'
> {
  readonly formatVersion: number;
  readonly command: 'sweep';
  readonly data: readonly DataDescription[];
  readonly threads: number;
  /** By data file, then by draw, then by design. */
  readonly rows: readonly SweepRow[];
}

const tableOf = ({ rows, data }: Sweep): Promise<string> =>
  recordsAsCsv(
    rows.map(({ design, dataIndex, activationSeed, inTrainedRange, period, annual }) => ({
      pv_mw: design.pvMw,
      battery_mw: design.batteryMw,
      battery_mwh: design.batteryMwh,
      data: data[dataIndex].data,
      synthetic: data[dataIndex].synthetic,
      seen_in_training: data[dataIndex].seenInTraining,
      in_trained_range: inTrainedRange,
      activation_seed: activationSeed,
      ...Object.fromEntries(MONEY_PARTS.map((part) => [`${part}_usd`, period[part]])),
      annual_operating_usd: annual.operating,
      annual_capacity_usd: annual.capacity,
      annual_capex_usd: annual.capex,
      annual_operating_costs_usd: annual.operatingCosts,
      annual_net_profit_usd: annual.netProfit,
      seen_share: data[dataIndex].seenShare,
    })),
  );

/** Designs × data files × draws of the activations, in batches. */
export const sweep = (
  options: SweepOptions,
): Effect.Effect<Sweep, SunstackError, Files | OnnxRuntime | Progress> =>
  Effect.gen(function* () {
    const { out, samples, device = 'auto', force = false } = options;
    const { choice, card, market } = yield* choosePolicyAndMarket(options);
    const { scenario } = market;
    const folder =
      out === undefined
        ? undefined
        : yield* claimRunFolder({
            out,
            names: Object.values(SWEEP_FILES),
            inputs: inputsOf(options, market),
            playedSha256: describeChoice(choice).sha256,
            force,
          });
    const data = yield* resolveData(options.data, options);
    const { designs, seed, mostThreads } = yield* attempt(() => {
      const all =
        typeof options.designs === 'string'
          ? accept('--sweep', parseDesignGrid(options.designs))
          : options.designs.map((each) => resolveDesign(each, 'designs'));
      if (samples !== undefined && !(Number.isInteger(samples) && samples >= 1))
        throw new InputError(`--samples must be a whole number from 1, not ${samples}`);
      const rows = all.length * data.length * (samples ?? 1);
      if (rows < 1 || rows > MAX_SWEEP_ROWS)
        throw new InputError(
          `a sweep takes from 1 to ${MAX_SWEEP_ROWS} designs × files × samples, not ${rows}`,
        );
      return { designs: all, seed: resolveSeed(options.seed), mostThreads: resolveConcurrency(options.jobs) };
    });

    const paths =
      samples === undefined
        ? [{ activationSeed: undefined }]
        : range(samples, seed).map((activationSeed) => ({ activationSeed }));
    const lanes = paths.flatMap((_, path) => designs.map((design) => ({ design, path })));
    const work = lanes.length * sumOver(data, ({ series }) => lengthOf(series));
    const batcher = yield* openBatcher(choice, market, { device, mostThreads, work });
    const meter = yield* meterOf(work);
    const rows = yield* Effect.forEach(data, ({ series, name }, dataIndex) =>
      Effect.gen(function* () {
        const course = yield* batcher.courseOf(scalePrices(series, scenario));
        const earned = yield* batcher.play(course, { steps: lengthOf(series), paths, lanes }, (done) =>
          meter.advance(`Sweeping ${name}`, done),
        );
        return lanes.map(({ design, path }, lane): SweepRow => ({
          design,
          dataIndex,
          activationSeed: paths[path].activationSeed,
          inTrainedRange: card && isInTrainedRange(card, scenario, design),
          period: earned[lane],
          annual: annualise(design, scenario, earned[lane].operating, hoursOf(series)),
        }));
      }),
    );

    const outside = card ? designs.filter((design) => !isInTrainedRange(card, scenario, design)).length : 0;
    const rangeNotice = `${outside} of ${designs.length} designs lie outside the range that the policy was trained for. A policy of their own may earn more.`;
    const result: Sweep = {
      formatVersion: SWEEP_FORMAT_VERSION,
      command: 'sweep',
      data: data.map((file) => describeData(file, card?.trainedOn ?? [])),
      threads: batcher.threads,
      rows: rows.flat(),
      policy: describeChoice(choice),
      rules: market.rules.name,
      scenario,
      seed,
      backEnd: { evaluation: batcher.backEnd },
      notices: [
        ...(outside > 0 ? [rangeNotice] : []),
        ...(card ? conditionNotices(card, scenario, data, market.rules) : []),
        ...sweepChargeNotices(scenario, data, rows),
      ],
      versions: versions(),
    };
    if (folder !== undefined) {
      yield* folder.commit([
        { path: join(folder.out, SWEEP_FILES.table), content: yield* attemptAsync(() => tableOf(result)) },
        { path: join(folder.out, SWEEP_FILES.summary), content: asJson(result) },
      ]);
    }
    result.notices.forEach((yield* Progress).notice);
    return result;
  }).pipe(Effect.scoped);
