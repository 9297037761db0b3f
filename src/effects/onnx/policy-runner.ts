import type { ModelCard } from '../../core/learning/model-card.js';
import { HISTORY_HOURS, LATEST_ROWS, type TypicalDay } from '../../core/learning/networks/past.js';
import { actionAt } from '../../core/market/action.js';
import type { Decision } from '../../core/market/interval.js';
import type { RuleSet } from '../../core/market/rule-set.js';
import type { Matrix } from '../../core/math/matrix.js';
import type { DesignInScenario, Plant } from '../../core/plant/plant.js';
import type { PlantState } from '../../core/plant/state.js';
import type { BackEnd } from '../../core/results/back-end.js';
import { CHANNELS, lengthOf, sliceSeries, type Series } from '../../core/series/series.js';
import type { WaitingController } from '../../core/simulation/single-plant.js';
import { decisionOf } from '../../core/simulation/step.js';
import { cacheActions, type ActionCache } from './action-cache.js';
import { bindActor } from './actor.js';
import type { Model } from './model-file.js';
import { pastBatches } from './past-batches.js';
import type { OnnxSession } from './session.js';

export const FORECAST_BATCH_ROWS = 128;

/** What the forecaster gives for a run of rows. */
export interface ForecastRows {
  readonly context: Matrix;
  /** Five numbers a row: PV and the four prices. */
  readonly forecast: Float32Array;
}

export const pvForecastsIn = ({ context, forecast }: ForecastRows): Float32Array =>
  new Float32Array(context.rows).map((_, row) => forecast[row * CHANNELS.length]);

/** The values of `ForecastRows`, or the place where they are to go. */
export type ForecastValues = Readonly<Record<'context' | 'forecast', Float32Array>>;

/**
 * Each row is forecast from its own past alone, so later rows in a batch leak nothing. `targetFor` is told the
 * context's columns.
 */
async function writeForecasts(
  forecaster: OnnxSession,
  typicalDay: TypicalDay,
  targetFor: (columns: number) => ForecastValues,
  series: Series,
  start: number,
  end: number,
  signal?: AbortSignal,
): Promise<ForecastValues> {
  let target: ForecastValues | undefined;
  const pastFrom = pastBatches(series, typicalDay, start, end, FORECAST_BATCH_ROWS);
  for (let first = start; first < end; first += FORECAST_BATCH_ROWS) {
    if (signal !== undefined) {
      // The WebAssembly runtime never gives the event loop a turn, in which the signal could fire.
      await new Promise(setImmediate);
      signal.throwIfAborted();
    }
    const { rows, history, latest } = pastFrom(first);
    const outputs = await forecaster.run({
      history: { values: history, shape: [rows, HISTORY_HOURS, CHANNELS.length] },
      latest: { values: latest, shape: [rows, LATEST_ROWS, CHANNELS.length] },
    });
    const columns = outputs.context.length / rows;
    target ??= targetFor(columns);
    target.context.set(outputs.context, (first - start) * columns);
    target.forecast.set(outputs.forecast, (first - start) * CHANNELS.length);
  }
  return target as ForecastValues;
}

/** The context is in shared memory, so that worker threads read it without a copy each. */
const blankForecasts = (rows: number, columns: number): ForecastValues => ({
  context: new Float32Array(new SharedArrayBuffer(rows * columns * Float32Array.BYTES_PER_ELEMENT)),
  forecast: new Float32Array(rows * CHANNELS.length),
});

const sliceForecasts = (
  { context: { columns, values }, forecast }: ForecastRows,
  start: number,
  end: number,
): ForecastRows => ({
  context: { rows: end - start, columns, values: values.subarray(start * columns, end * columns) },
  forecast: forecast.subarray(start * CHANNELS.length, end * CHANNELS.length),
});

export interface PolicyRunner {
  readonly card: ModelCard;
  readonly backEnd: BackEnd;
  readonly actor: OnnxSession;
  readonly forecast: (
    series: Series,
    start: number,
    end: number,
    signal?: AbortSignal,
  ) => Promise<ForecastRows>;
  /** As `forecast`, but it writes from the start of `target`. */
  readonly forecastInto: (
    target: ForecastValues,
    series: Series,
    start: number,
    end: number,
    signal?: AbortSignal,
  ) => Promise<unknown>;
  /** For the interval just after a series ends. */
  readonly decideNext: (
    past: Series,
    plant: DesignInScenario,
    state: PlantState,
  ) => Promise<{ decision: Decision; forecast: Float32Array }>;
  /** `known` is the forecast of the whole series, if that has been made already. */
  readonly controllerFor: (
    rules: RuleSet,
    plant: Plant,
    series: Series,
    known?: ForecastRows,
  ) => WaitingController;
}

/** A single rollout forecasts this far ahead at a time, so that a long series needs little memory. */
const ROWS_HELD = 16_384;

export function policyRunner({ card }: Model, forecaster: OnnxSession, session: OnnxSession): PolicyRunner {
  const actor = { session, trainedExportMw: card.scenario.connection.exportLimitMw };
  const forecast: PolicyRunner['forecast'] = async (series, start, end, signal) => {
    const rows = end - start;
    const blank = (columns: number): ForecastValues => blankForecasts(rows, columns);
    const { context, forecast } = await writeForecasts(
      forecaster,
      card.typicalDay,
      blank,
      series,
      start,
      end,
      signal,
    );
    return { context: { rows, columns: context.length / rows, values: context }, forecast };
  };
  const forecastInto: PolicyRunner['forecastInto'] = (target, series, start, end, signal) =>
    writeForecasts(forecaster, card.typicalDay, () => target, series, start, end, signal);

  const controllerFor: PolicyRunner['controllerFor'] = (rules, plant, series, known) => {
    let held:
      { start: number; context: Matrix; pvForecasts: Float32Array; cachedAction: ActionCache } | undefined;
    let act: ReturnType<typeof bindActor> | undefined;
    const hold = async (start: number): Promise<void> => {
      const end = Math.min(start + ROWS_HELD, lengthOf(series));
      const forecasts = known ? sliceForecasts(known, start, end) : await forecast(series, start, end);
      const pvForecasts = pvForecastsIn(forecasts);
      const cachedAction = await cacheActions(
        actor,
        rules,
        plant,
        sliceSeries(series, start, end),
        forecasts.context,
        pvForecasts,
      );
      held = { start, context: forecasts.context, pvForecasts, cachedAction };
    };
    const decide: WaitingController = (row, state) => {
      if (held === undefined || row < held.start || row >= held.start + held.context.rows)
        return hold(row).then(() => decide(row, state));
      const { start, context, pvForecasts, cachedAction } = held;
      const at = row - start;
      const decisionWith = (action: Float32Array): Decision =>
        decisionOf(state, pvForecasts[at], actionAt(action, 0));
      const cached = cachedAction(at, state.soc);
      if (cached !== undefined) return decisionWith(cached);
      act ??= bindActor(actor, plant.scenario, 1, context.columns, [plant.design], new Float32Array(1));
      act.context.set(context.values.subarray(at * context.columns, (at + 1) * context.columns));
      act.socs[0] = state.soc;
      return act.run().then(decisionWith);
    };
    return decide;
  };

  const decideNext: PolicyRunner['decideNext'] = async (past, { design, scenario }, state) => {
    const next = await forecast(past, lengthOf(past), lengthOf(past) + 1);
    const act = bindActor(actor, scenario, 1, next.context.columns, [design], Float32Array.of(state.soc));
    act.context.set(next.context.values);
    return {
      decision: decisionOf(state, next.forecast[0], actionAt(await act.run(), 0)),
      forecast: next.forecast,
    };
  };
  return {
    card,
    backEnd: session.backEnd,
    actor: session,
    forecast,
    forecastInto,
    controllerFor,
    decideNext,
  };
}
