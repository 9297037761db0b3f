import { dayAheadPricesOf } from '../../forecasting/day-ahead-prices.js';
import { hourlyPvForecast, realTimePvForecast } from '../../forecasting/sunshine.js';
import { hourlyPvCases } from '../../forecasting/sunshine-outlook.js';
import { ACTION_PARTS, actionAt } from '../../market/action.js';
import { meanActivationHours } from '../../market/activation.js';
import type { RuleSet } from '../../market/rule-set.js';
import type { Commitment, RealTimeBid } from '../../market/trading.js';
import { range, sumOver } from '../../math/lists.js';
import type { Plant } from '../../plant/plant.js';
import { initialState } from '../../plant/state.js';
import { knownAtGate, marketCalendar } from '../../series/market-calendar.js';
import type { Series } from '../../series/series.js';
import type { Trader } from '../../simulation/trading-rollout.js';
import { placeOffer, planHour, tradeInterval } from '../../simulation/trading-step.js';
import { bestOf, cornersOf, improved, type Fractions } from '../decision-search.js';

export const ALL_ENERGY: Fractions = [1, 0, 0, 0, 1, 1, 0];
const REGULATION = (['regUp', 'regDown'] as const).map((part) => ACTION_PARTS.indexOf(part));
const CORNERS = cornersOf(ALL_ENERGY, REGULATION);
const STRIDES = [0.3, 0.1];
const NO_BATTERY = { curve: [{ usdPerMwh: 0, share: 0 }], action: { store: 0, absorb: 0, swap: 0 } };

/**
 * An array with no battery. It commits its day-ahead forecast, and curtails below $0. In `all` markets it also sells
 * the regulation that it expects to earn most by.
 */
export function arrayTrader(rules: RuleSet, plant: Plant, series: Series, markets: 'energy' | 'all'): Trader {
  const calendar = marketCalendar(series, plant.scenario.market);
  const dayAheadAt = dayAheadPricesOf(series, calendar);
  const { soc } = initialState(plant.scenario);
  const hourly = { ...plant, stepHours: 1 };
  const activationHours = meanActivationHours(plant.scenario, 1);
  const bidOf = (offering: Plant, pvForecast: number, commitment: Commitment): RealTimeBid => ({
    pvForecast,
    offer: placeOffer(rules, offering, { soc, pvForecast, commitment, batteryCurve: NO_BATTERY.curve }),
    action: NO_BATTERY.action,
  });

  return {
    commit: (day) =>
      range(day.hours, day.firstHour).map((hour) => {
        const { endedRows, pricedHours } = knownAtGate(day);
        const pvForecast = hourlyPvForecast(series, calendar, hour, endedRows);
        const commitmentOf = (fractions: Fractions): Commitment =>
          planHour(rules, plant, { soc, pvForecast, action: actionAt(fractions, 0) }).commitment;
        if (markets === 'energy' || pvForecast === 0) return commitmentOf(ALL_ENERGY);

        const prices = dayAheadAt(hour, pricedHours);
        const pvCases = hourlyPvCases(series, calendar, hour, endedRows);
        const usdOf = (fractions: Fractions): number => {
          const commitment = commitmentOf(fractions);
          return sumOver(pvCases, (pv) => {
            const outcome = { pv, prices, energyRt: prices.energy, activationHours };
            return tradeInterval(rules, hourly, soc, commitment, bidOf(hourly, pv, commitment), outcome).money
              .operating;
          });
        };
        return commitmentOf(improved(bestOf(CORNERS, usdOf), REGULATION, usdOf, STRIDES));
      }),
    offer: (row, _state, commitment) => bidOf(plant, realTimePvForecast(series, row), commitment),
  };
}
