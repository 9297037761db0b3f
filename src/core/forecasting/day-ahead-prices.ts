import { range, sumOver } from '../math/lists.js';
import type { MarketCalendar } from '../series/market-calendar.js';
import { lengthOf, PRICE_CHANNELS, type Prices, type Series } from '../series/series.js';

const DAYS_KEPT = 21;
/** In the usual day, each day counts this much as the day after it. */
const DAY_WEIGHT = 0.85;
/** The forecast is this much the latest day, and the rest the usual day at the latest one's level. */
const LATEST_SHARE = 0.45;

/** An hour's day-ahead prices when `pricedHours` are known: the prices themselves, or else a forecast. */
export type DayAheadPrices = (hour: number, pricedHours: number) => Prices;

const pricesFrom = (usdOf: (channel: keyof Prices) => number): Prices => {
  const [energy, reserve, regUp, regDown] = PRICE_CHANNELS.map(usdOf);
  return { energy, reserve, regUp, regDown };
};

/** Roots keep one dear hour from setting a whole day's level. */
const levelOf = (day: readonly number[]): number => sumOver(day, (usd) => Math.sqrt(Math.abs(usd))) ** 2;

/** `seen` has the prices at each hour of the clock, latest first. */
function forecastDay(seen: readonly (readonly number[])[]): number[] {
  const latest = seen.map(([usd]) => usd);
  const usual = seen.map((prices) => {
    const weights = prices.map((_, daysBack) => DAY_WEIGHT ** daysBack);
    return prices.reduce((sum, usd, at) => sum + weights[at] * usd, 0) / sumOver(weights, (weight) => weight);
  });
  const scale = levelOf(usual) > 0 ? levelOf(latest) / levelOf(usual) : 0;
  return latest.map((usd, clockHour) => LATEST_SHARE * usd + (1 - LATEST_SHARE) * scale * usual[clockHour]);
}

/** An hour of the clock that has not been seen is forecast at the last price known, or at 0. */
export function dayAheadPricesOf(
  series: Series,
  { firstRowOf, hourOf, clockHourOf }: MarketCalendar,
): DayAheadPrices {
  const rows = lengthOf(series);
  const seriesHours = hourOf(rows - 1) + 1;
  const cleared: Prices[] = [];
  const clearedAt = (hour: number): Prices =>
    (cleared[hour] ??= pricesFrom((channel) => {
      const prices = series[channel].subarray(firstRowOf(hour), firstRowOf(hour + 1));
      return prices.reduce((sum, usd) => sum + usd, 0) / prices.length;
    }));

  const forecastAfter = (knownHours: number): Prices[] => {
    const seen = range(24).map((): Prices[] => []);
    for (let hour = knownHours - 1; hour >= Math.max(0, knownHours - 24 * DAYS_KEPT); hour--)
      seen[clockHourOf(hour)].push(clearedAt(hour));
    const last = knownHours > 0 ? clearedAt(knownHours - 1) : pricesFrom(() => 0);
    const [energy, reserve, regUp, regDown] = PRICE_CHANNELS.map((channel) =>
      forecastDay(seen.map((days) => (days.length > 0 ? days : [last]).map((prices) => prices[channel]))),
    );
    return range(24).map((at) => ({
      energy: energy[at],
      reserve: reserve[at],
      regUp: regUp[at],
      regDown: regDown[at],
    }));
  };

  let forecast = { knownHours: -1, byClockHour: [] as Prices[] };
  return (hour, pricedHours) => {
    const knownHours = Math.min(pricedHours, seriesHours);
    if (hour < knownHours) return clearedAt(hour);
    if (forecast.knownHours !== knownHours) forecast = { knownHours, byClockHour: forecastAfter(knownHours) };
    return forecast.byClockHour[clockHourOf(hour)];
  };
}
