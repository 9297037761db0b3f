import * as Effect from 'effect/Effect';
import * as ExecutionStrategy from 'effect/ExecutionStrategy';
import * as Scope from 'effect/Scope';
import type { Action } from '../../../core/market/action.js';
import type { Design } from '../../../core/plant/design.js';
import { describeData } from '../../../core/results/data-description.js';
import type { SolarCandidate } from '../../../core/rivals/battery-gain.js';
import { stepHoursOf } from '../../../core/series/series.js';
import type { SunstackError } from '../../../core/validation/errors.js';
import type { OnnxRuntime } from '../../../effects/onnx/runtime.js';
import type { Pending } from '../../../effects/threads/task-queue.js';
import type { DataFile } from '../../../tables/data-file/data-file.js';
import type { PolicyInMarket, ReplayableChoice } from '../policies/choice.js';
import type { Strategy } from '../policies/strategy.js';
import { openReplayer, type HourAheadReplayer, type TradingReplayer } from '../scoring/replayer.js';
import { startReplays, type Replayed } from './replays.js';

export interface RunToReport {
  readonly played: PolicyInMarket<ReplayableChoice>;
  readonly design: Design;
  readonly seed: number;
  readonly data: readonly DataFile[];
  /** Groups of the files, each of which needs its best constant action. The two-settlement market has no such rival. */
  readonly constantsOn: readonly (readonly DataFile[])[];
  readonly needsSolarOnly: boolean;
  /** The most threads that may work at once, this one included. */
  readonly threads: number;
}

export interface RunUnderWay {
  readonly strategy: Strategy;
  /** One for each of `constantsOn`, and none in the two-settlement market. */
  readonly constants: readonly Pending<Action>[];
  /** One for each file, or none. */
  readonly solarOnly: readonly Pending<SolarCandidate[]>[];
  /** To be waited for last: the threads and the model are then let go, which leaves their memory for the report. */
  readonly replays: Pending<Replayed>;
}

/**
 * Runs the forecaster, and queues all the work of a run with a report that does not depend on its scoring. Other
 * threads get on with that while the caller scores the files with `strategy`.
 */
export const beginRun = (
  run: RunToReport,
): Effect.Effect<RunUnderWay, SunstackError, OnnxRuntime | Scope.Scope> =>
  Effect.gen(function* () {
    const { played, design, seed, data, threads } = run;
    const { scenario } = played.market;
    const scope = yield* Scope.fork(yield* Effect.scope, ExecutionStrategy.sequential);
    const replayer = yield* Scope.extend(openReplayer(played, data, threads), scope);
    const rivals = yield* 'traded' in replayer
      ? startTradingRivals(replayer, run)
      : startRivals(replayer, run);
    const strategy = yield* replayer.strategy;
    const results = data.map((file) => describeData(file, strategy.trainedOn ?? []));
    const replays = yield* startReplays(replayer, {
      result: { design, scenario, seed, results },
      data,
      played,
    });
    return { strategy, ...rivals, replays: Scope.use(replays, scope) };
  });

type Rivals = Pick<RunUnderWay, 'constants' | 'solarOnly'>;

const startRivals = (
  replayer: HourAheadReplayer,
  { played, design, data, constantsOn, needsSolarOnly }: RunToReport,
): Effect.Effect<Rivals, SunstackError> =>
  Effect.gen(function* () {
    const { scenario } = played.market;
    const constants = yield* Effect.forEach(constantsOn, (group) => {
      const all = group.map((file) => replayer.paidSeries[data.indexOf(file)]);
      return replayer.start('findBestConstant', {
        plant: { design, scenario, stepHours: stepHoursOf(all[0]) },
        all,
      });
    });
    const { byFile } = yield* replayer.table;
    const solarOnly = yield* Effect.forEach(needsSolarOnly ? byFile : [], (prepared) =>
      replayer.start('findSolarOnly', { prepared, design, scenario }),
    );
    return { constants, solarOnly };
  });

const startTradingRivals = (
  { start, traded }: TradingReplayer,
  { played, design, needsSolarOnly }: RunToReport,
): Effect.Effect<Rivals> =>
  Effect.forEach(needsSolarOnly ? traded : [], (prepared) =>
    start('findSolarTrader', { prepared, design, scenario: played.market.scenario }),
  ).pipe(Effect.map((solarOnly) => ({ constants: [], solarOnly })));
