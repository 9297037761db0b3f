import { hourlyPvForecast, realTimePvForecast } from '../forecasting/sunshine.js';
import type { Action } from '../market/action.js';
import type { RuleSet } from '../market/rule-set.js';
import { range } from '../math/lists.js';
import type { Plant } from '../plant/plant.js';
import { initialState } from '../plant/state.js';
import { knownAtGate, marketCalendar } from '../series/market-calendar.js';
import type { Series } from '../series/series.js';
import { planHour } from '../simulation/trading-step.js';
import type { Trader } from '../simulation/trading-rollout.js';
import { plannedBid } from '../simulation/planned-bid.js';

/** A constant action in the two-settlement market. It plans every hour, and the plant offers that plan at any price. */
export function constantTrader(rules: RuleSet, plant: Plant, series: Series, action: Action): Trader {
  const calendar = marketCalendar(series, plant.scenario.market);
  const plannedMw: number[] = [];
  let plannedSoc = initialState(plant.scenario).soc;
  return {
    commit: (day) =>
      range(day.hours, day.firstHour).map((hour) => {
        const pvForecast = hourlyPvForecast(series, calendar, hour, knownAtGate(day).endedRows);
        const planned = planHour(rules, plant, { soc: plannedSoc, pvForecast, action });
        plannedSoc = planned.socEnd;
        plannedMw.push(planned.bids.energyMw);
        return planned.commitment;
      }),
    offer: (row, { soc }, commitment) => {
      const decision = { soc, pvForecast: realTimePvForecast(series, row), commitment };
      return plannedBid(rules, plant, decision, plannedMw[calendar.hourOf(row)], action);
    },
  };
}
