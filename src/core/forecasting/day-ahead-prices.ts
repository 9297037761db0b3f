import type { MarketCalendar } from '../series/market-calendar.js';
import { lengthOf, PRICE_CHANNELS, type Prices, type Series } from '../series/series.js';

const DAYS_KEPT = 28;
/** The latest day says most, but a dear day is soon over. So a short memory is blended with a long one. */
const DAY_WEIGHTS = Array.from(
  { length: DAYS_KEPT },
  (_, daysBack) => 0.4 ** daysBack + 0.15 * 0.88 ** daysBack,
);

/** An hour's day-ahead prices when `pricedHours` are known: the prices themselves, or else a forecast. */
export type DayAheadPrices = (hour: number, pricedHours: number) => Prices;

/** The forecast is a weighted mean at that hour of the clock. With nothing to go on it is 0. */
export function dayAheadPricesOf(series: Series, calendar: MarketCalendar): DayAheadPrices {
  const { firstRowOf, hourOf, clockHourOf } = calendar;
  const rows = lengthOf(series);
  const seriesHours = hourOf(rows - 1) + 1;
  const clockHours: number[] = [];
  const clockAt = (hour: number): number => (clockHours[hour] ??= clockHourOf(hour));
  const cleared: Prices[] = [];

  const clearedAt = (hour: number): Prices => {
    if (cleared[hour] !== undefined) return cleared[hour];
    const [start, end] = [firstRowOf(hour), Math.min(rows, firstRowOf(hour + 1))];
    const [energy, reserve, regUp, regDown] = PRICE_CHANNELS.map(
      (channel) => series[channel].subarray(start, end).reduce((sum, usd) => sum + usd, 0) / (end - start),
    );
    return (cleared[hour] = { energy, reserve, regUp, regDown });
  };

  /** A day earlier on the clock, which is 23 or 25 hours across a change. */
  const dayBefore = (hour: number): number =>
    hour < 25 ? hour - 24 : hour - 24 + (((clockAt(hour) - clockAt(hour - 24) + 36) % 24) - 12);

  return (hour, pricedHours) => {
    const knownHours = Math.min(pricedHours, seriesHours);
    if (hour < knownHours) return clearedAt(hour);
    let [energy, reserve, regUp, regDown, weights, day] = [0, 0, 0, 0, 0, 0];
    for (let earlier = dayBefore(hour); earlier >= 0 && day < DAYS_KEPT; earlier = dayBefore(earlier)) {
      if (earlier >= knownHours) continue;
      const [prices, weight] = [clearedAt(earlier), DAY_WEIGHTS[day++]];
      energy += weight * prices.energy;
      reserve += weight * prices.reserve;
      regUp += weight * prices.regUp;
      regDown += weight * prices.regDown;
      weights += weight;
    }
    if (weights === 0)
      return knownHours > 0 ? clearedAt(knownHours - 1) : { energy: 0, reserve: 0, regUp: 0, regDown: 0 };
    return {
      energy: energy / weights,
      reserve: reserve / weights,
      regUp: regUp / weights,
      regDown: regDown / weights,
    };
  };
}
