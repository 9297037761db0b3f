// A learned policy as a trader for one plant. Scoring and live bidding both decide through this.
import { actionAt } from '../../market/action.js';
import type { RuleSet } from '../../market/rule-set.js';
import type { Commitment, RealTimeBid } from '../../market/trading.js';
import type { Plant } from '../../plant/plant.js';
import { initialState } from '../../plant/state.js';
import type { MarketDay } from '../../series/market-calendar.js';
import type { WaitingTrader } from '../../simulation/trading-rollout.js';
import { placeOffer, planHour } from '../../simulation/trading-step.js';
import type { MarketView } from './market-view.js';
import { COMMITMENTS_SIZE, HOURS_SEEN, SERVICES_PER_HOUR } from './networks.js';
import { batteryCurveOf, dispatchActionOf } from './operator-action.js';
import { hourContext, rowContext, type HourContext } from './operator-context.js';
import { plannerContexts } from './planner-context.js';

/** A model's two networks, for one plant. */
export interface PlantNetworks {
  readonly plan: (context: Float32Array, plannedSoc: number) => Promise<Float32Array>;
  readonly operate: (
    context: Float32Array,
    soc: number,
    commitmentsMw: Float32Array,
  ) => Promise<Float32Array>;
}

export interface TradingModel {
  readonly rules: RuleSet;
  readonly plant: Plant;
  readonly networks: PlantNetworks;
}

/** `plannedSoc` is where the day before's plan ended, so that a whole series' schedule is one lawful run. */
export async function planDay(
  { rules, plant, networks }: TradingModel,
  view: MarketView,
  day: MarketDay,
  plannedSoc: number,
): Promise<{ readonly commitments: Commitment[]; readonly plannedSoc: number }> {
  const commitments: Commitment[] = [];
  let soc = plannedSoc;
  for (const row of plannerContexts(view, day)) {
    const context = Float32Array.from(row);
    const action = actionAt(await networks.plan(context, soc), 0);
    const planned = planHour(rules, plant, { soc, pvForecast: context[0], action });
    commitments.push(planned.commitment);
    soc = planned.socEnd;
  }
  return { commitments, plannedSoc: soc };
}

/** `coming` is the row's own commitment, and then those that have been made for the hours after it. */
export async function bidRow(
  { rules, plant, networks }: TradingModel,
  view: MarketView,
  row: number,
  soc: number,
  coming: readonly Commitment[],
  shared: HourContext = hourContext(view, view.calendar.hourOf(row)),
): Promise<RealTimeBid> {
  const context = new Float32Array([...rowContext(view, row, shared), ...shared.features]);
  const commitmentsMw = new Float32Array(COMMITMENTS_SIZE);
  coming
    .slice(0, HOURS_SEEN)
    .forEach(({ reserveMw, regUpMw, regDownMw }, ahead) =>
      commitmentsMw.set([reserveMw, regUpMw, regDownMw], ahead * SERVICES_PER_HOUR),
    );
  const parts = await networks.operate(context, soc, commitmentsMw);
  // Rounded as a batch's tables round them, so that both place the same curve.
  const batteryCurve = batteryCurveOf(parts, Math.fround(shared.anchor), Math.fround(shared.levelUsd));
  const pvForecast = context[0];
  const offer = placeOffer(rules, plant, { soc, pvForecast, commitment: coming[0], batteryCurve });
  return { pvForecast, offer, action: dispatchActionOf(parts) };
}

export function modelTrader(model: TradingModel, view: MarketView): WaitingTrader {
  let plannedSoc = initialState(model.plant.scenario).soc;
  let latest: { readonly hour: number; readonly shared: HourContext } | undefined;
  return {
    commit: async (day) => {
      const plan = await planDay(model, view, day, plannedSoc);
      plannedSoc = plan.plannedSoc;
      return plan.commitments;
    },
    offer: (row, { soc, schedule }) => {
      const hour = view.calendar.hourOf(row);
      if (latest?.hour !== hour) latest = { hour, shared: hourContext(view, hour) };
      return bidRow(model, view, row, soc, schedule.slice(hour, hour + HOURS_SEEN), latest.shared);
    },
  };
}
