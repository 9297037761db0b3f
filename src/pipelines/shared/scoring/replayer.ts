import * as Effect from 'effect/Effect';
import type * as Scope from 'effect/Scope';
import type { RuleSet } from '../../../core/market/rule-set.js';
import { range, sumOver } from '../../../core/math/lists.js';
import { isTwoSettlement } from '../../../core/scenario/scenario.js';
import { lengthOf, scalePrices, type Series } from '../../../core/series/series.js';
import type { ContextTable } from '../../../core/simulation/prepared-series.js';
import type { SunstackError } from '../../../core/validation/errors.js';
import { attempt, attemptToTheEnd } from '../../../effects/attempt.js';
import type { TradingSeries } from '../../../effects/onnx/play-trading-batch.js';
import { FORECAST_BATCH_ROWS, type PolicyRunner } from '../../../effects/onnx/policy-runner.js';
import type { OnnxRuntime } from '../../../effects/onnx/runtime.js';
import type { TradingRunner } from '../../../effects/onnx/trading-runner.js';
import {
  blankModelTable,
  constantPolicyTable,
  type ForecastTable,
} from '../../../effects/replays/forecast-table.js';
import { openReplayThreads } from '../../../effects/replays/replay-threads.js';
import { priorityOf } from '../../../effects/replays/task-priority.js';
import {
  performTask,
  type ReplayTask,
  type TaskInput,
  type TaskName,
  type TaskOutput,
} from '../../../effects/replays/tasks.js';
import { openTaskQueue, type Pending, type TaskDoer } from '../../../effects/threads/task-queue.js';
import { rulesToSend } from '../../../effects/threads/thread-rules.js';
import { canGoToThreads } from '../../../effects/user-rules/market.js';
import type { DataFile } from '../../../tables/data-file/data-file.js';
import type { PolicyInMarket, ReplayableChoice } from '../policies/choice.js';
import { constantStrategy, tradingModelStrategy, type Strategy } from '../policies/strategy.js';
import { openForBatches, tradingSeriesOf } from './batched-policy.js';

/** With fewer rows than this, starting a thread costs more than it saves. */
const LEAST_ROWS_FOR_THREADS = 3000;
/** A run has about this many long tasks, and each thread holds its own copy of onnxruntime. */
const MOST_THREADS = 4;
const FORECAST_TASK_ROWS = 32 * FORECAST_BATCH_ROWS;

/** Queues a task, which another thread may do while this one does something else. */
export type StartTask = <Name extends TaskName>(
  name: Name,
  input: TaskInput<Name>,
) => Effect.Effect<Pending<TaskOutput<Name>>>;

interface ReplayerBase {
  readonly start: StartTask;
  /** For scoring any of the files. */
  readonly strategy: Pending<Strategy>;
}

export interface HourAheadReplayer extends ReplayerBase {
  /** The files at the prices that the scenario pays. */
  readonly paidSeries: readonly Series[];
  /** The forecaster runs when this is first asked for. */
  readonly table: Pending<ForecastTable>;
}

export interface TradingReplayer extends ReplayerBase {
  /** One for each file. */
  readonly traded: readonly TradingSeries[];
}

/** A policy that is to be played many times on the same files. What it sees of each is worked out once. */
export type Replayer = HourAheadReplayer | TradingReplayer;

const blankTableFor = (
  runner: PolicyRunner,
  all: readonly Series[],
): Effect.Effect<ForecastTable, SunstackError> =>
  attemptToTheEnd(async () => {
    const { columns } = (await runner.forecast(all[0], 0, 1)).context;
    return blankModelTable(all, { columns, trainedExportMw: runner.card.scenario.connection.exportLimitMw });
  });

const fillTable = ({ byFile }: ForecastTable, start: StartTask): Pending<unknown> => {
  const parts = byFile.flatMap((prepared) => {
    const rows = lengthOf(prepared.series);
    return range(Math.ceil(rows / FORECAST_TASK_ROWS)).map((part) => ({
      prepared,
      start: part * FORECAST_TASK_ROWS,
      end: Math.min(rows, (part + 1) * FORECAST_TASK_ROWS),
    }));
  });
  return Effect.flatMap(
    Effect.forEach(parts, (part) => start('forecast', part)),
    (pending) => Effect.all(pending),
  );
};

/** `threads` is the most that may work at once, this one included. It changes no figure. */
export const openReplayer = (
  { choice, market, device }: PolicyInMarket<ReplayableChoice>,
  data: readonly DataFile[],
  threads: number,
): Effect.Effect<Replayer, SunstackError, OnnxRuntime | Scope.Scope> =>
  Effect.gen(function* () {
    const { rules, scenario } = market;
    const all = data.map(({ series }) => scalePrices(series, scenario));
    const { model, runner, tradingModel, tradingRunner, backEnd } = yield* openForBatches(choice, device);

    // A GPU is best fed by one thread.
    const canShare =
      backEnd?.device !== 'cuda' &&
      canGoToThreads(market) &&
      sumOver(all, lengthOf) >= LEAST_ROWS_FOR_THREADS;
    const here: TaskDoer<ReplayTask> = (task) =>
      attemptToTheEnd((signal) => performTask({ rules, runner, tradingRunner, signal }, task));
    const workers = yield* openReplayThreads(
      { rules: rulesToSend(market), model: model ?? tradingModel },
      canShare ? Math.min(threads, MOST_THREADS) - 1 : 0,
      here,
    );
    const queue = yield* openTaskQueue(here, workers);
    const start = ((name, input) => queue({ name, input }, priorityOf(name, input))) as StartTask;

    if (isTwoSettlement(scenario)) {
      const traded = yield* Effect.forEach(all, (series) =>
        attempt(() => tradingSeriesOf(choice, scenario, series)),
      );
      const strategy =
        choice.kind === 'constant'
          ? constantStrategy(rules, choice.action)
          : tradingModelStrategy(rules, tradingRunner as TradingRunner);
      return { start, traded, strategy: Effect.succeed(strategy) };
    }
    if (choice.kind === 'constant') {
      const table = constantPolicyTable(all, choice.action);
      return {
        start,
        paidSeries: seriesIn(table),
        table: Effect.succeed(table),
        strategy: Effect.succeed(constantStrategy(rules, choice.action)),
      };
    }
    const blank = yield* blankTableFor(runner as PolicyRunner, all);
    const table = yield* Effect.cached(Effect.as(fillTable(blank, start), blank));
    const strategy = Effect.map(table, (filled) => strategyFrom(runner as PolicyRunner, rules, data, filled));
    return { start, paidSeries: seriesIn(blank), table, strategy };
  });

const seriesIn = ({ byFile }: ForecastTable): Series[] => byFile.map(({ series }) => series);

const strategyFrom = (
  runner: PolicyRunner,
  rules: RuleSet,
  data: readonly DataFile[],
  { byFile }: ForecastTable,
): Strategy => ({
  controllerFor: (plant, series, file) => {
    const { policyInput, forecast } = byFile[data.indexOf(file)];
    return runner.controllerFor(rules, plant, series, {
      context: policyInput as ContextTable,
      forecast: forecast as Float32Array,
    });
  },
  trainedOn: runner.card.trainedOn,
  backEnd: runner.backEnd,
});
