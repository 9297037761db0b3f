import * as Effect from 'effect/Effect';
import type * as Scope from 'effect/Scope';
import { actionAt } from '../../core/action.js';
import type { Decision, Plant, RuleSet } from '../../core/interval.js';
import type { Matrix } from '../../core/learning/ops.js';
import { HISTORY_HOURS, LATEST_ROWS, pastOf, type TypicalDay } from '../../core/learning/past.js';
import { CHANNELS, lengthOf, sliceSeries, type Series } from '../../core/series.js';
import type { BackEnd, Device } from '../device.js';
import type { SunstackError } from '../errors.js';
import { bindActor } from './actor.js';
import type { ModelCard } from './model-card.js';
import type { Model } from './model-file.js';
import { rehearse, type Recall } from './rehearsal.js';
import { OnnxRuntime } from './runtime.js';
import type { Session } from './session.js';

const FORECAST_BATCH_ROWS = 128;

/** What the forecaster gives for a run of rows. */
export interface Outlooks {
  readonly context: Matrix;
  /** Five numbers a row: PV and the four prices. */
  readonly forecast: Float32Array;
}

export const pvForecastsIn = ({ context, forecast }: Outlooks): Float32Array =>
  new Float32Array(context.rows).map((_, row) => forecast[row * CHANNELS.length]);

/** Each row is forecast from its own past alone, so later rows in a batch leak nothing. */
async function forecastRows(
  forecaster: Session,
  typicalDay: TypicalDay,
  series: Series,
  start: number,
  end: number,
  signal?: AbortSignal,
): Promise<Outlooks> {
  let context: Matrix | undefined;
  const forecast = new Float32Array((end - start) * CHANNELS.length);
  for (let first = start; first < end; first += FORECAST_BATCH_ROWS) {
    if (signal !== undefined) {
      // The WebAssembly runtime never gives the event loop a turn, in which the signal could fire.
      await new Promise(setImmediate);
      signal.throwIfAborted();
    }
    const { rows, history, latest } = pastOf(
      series,
      typicalDay,
      first,
      Math.min(first + FORECAST_BATCH_ROWS, end),
    );
    const outputs = await forecaster.run({
      history: { values: history, shape: [rows, HISTORY_HOURS, CHANNELS.length] },
      latest: { values: latest, shape: [rows, LATEST_ROWS, CHANNELS.length] },
    });
    const columns = outputs.context.length / rows;
    // Shared memory, so that worker threads read it without a copy each.
    context ??= {
      rows: end - start,
      columns,
      values: new Float32Array(
        new SharedArrayBuffer((end - start) * columns * Float32Array.BYTES_PER_ELEMENT),
      ),
    };
    context.values.set(outputs.context, (first - start) * columns);
    forecast.set(outputs.forecast, (first - start) * CHANNELS.length);
  }
  return { context: context as Matrix, forecast };
}

export interface PolicyRunner {
  readonly card: ModelCard;
  readonly backEnd: BackEnd;
  readonly actor: Session;
  readonly forecast: (series: Series, start: number, end: number, signal?: AbortSignal) => Promise<Outlooks>;
  /** For the interval just after a series ends. */
  readonly decideNext: (
    past: Series,
    plant: Pick<Plant, 'design' | 'scenario'>,
    soc: number,
  ) => Promise<{ decision: Decision; forecast: Float32Array }>;
  readonly decider: (
    rules: RuleSet,
    plant: Plant,
    series: Series,
  ) => (row: number, soc: number) => Decision | Promise<Decision>;
}

/** A single rollout forecasts this far ahead at a time, so that a long series needs little memory. */
const ROWS_HELD = 16_384;

export function policyRunner({ card }: Model, forecaster: Session, session: Session): PolicyRunner {
  const actor = { session, trainedExportMw: card.scenario.connection.exportLimitMw };
  const forecast: PolicyRunner['forecast'] = (series, start, end, signal) =>
    forecastRows(forecaster, card.typicalDay, series, start, end, signal);

  const decider: PolicyRunner['decider'] = (rules, plant, series) => {
    let held: { start: number; context: Matrix; pvForecasts: Float32Array; recall: Recall } | undefined;
    let act: ReturnType<typeof bindActor> | undefined;
    const hold = async (start: number): Promise<void> => {
      const end = Math.min(start + ROWS_HELD, lengthOf(series));
      const outlooks = await forecast(series, start, end);
      const pvForecasts = pvForecastsIn(outlooks);
      const recall = await rehearse(
        actor,
        rules,
        plant,
        sliceSeries(series, start, end),
        outlooks.context,
        pvForecasts,
      );
      held = { start, context: outlooks.context, pvForecasts, recall };
    };
    const decide = (row: number, soc: number): Decision | Promise<Decision> => {
      if (held === undefined || row < held.start || row >= held.start + held.context.rows)
        return hold(row).then(() => decide(row, soc));
      const { start, context, pvForecasts, recall } = held;
      const at = row - start;
      const decisionOf = (action: Float32Array): Decision => ({
        soc,
        pvForecast: pvForecasts[at],
        action: actionAt(action, 0),
      });
      const recalled = recall(at, soc);
      if (recalled !== undefined) return decisionOf(recalled);
      act ??= bindActor(actor, plant.scenario, 1, context.columns, [plant.design], new Float32Array(1));
      act.context.set(context.values.subarray(at * context.columns, (at + 1) * context.columns));
      act.socs[0] = soc;
      return act.run().then(decisionOf);
    };
    return decide;
  };

  const decideNext: PolicyRunner['decideNext'] = async (past, { design, scenario }, soc) => {
    const next = await forecast(past, lengthOf(past), lengthOf(past) + 1);
    const act = bindActor(actor, scenario, 1, next.context.columns, [design], Float32Array.of(soc));
    act.context.set(next.context.values);
    return {
      decision: { soc, pvForecast: next.forecast[0], action: actionAt(await act.run(), 0) },
      forecast: next.forecast,
    };
  };
  return { card, backEnd: session.backEnd, actor: session, forecast, decider, decideNext };
}

export const openPolicy = (
  model: Model,
  device: Device,
): Effect.Effect<PolicyRunner, SunstackError, OnnxRuntime | Scope.Scope> =>
  Effect.flatMap(OnnxRuntime, (runtime) => runtime.open(model, device));
