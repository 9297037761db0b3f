// What the two-settlement networks may know of a series, hour by hour. Each reading takes how much is known.
import { hourlyPvForecast } from '../../forecasting/sunshine.js';
import type { Scenario } from '../../scenario/scenario.js';
import { knownAtOffer, marketCalendar, type MarketCalendar } from '../../series/market-calendar.js';
import { CHANNELS, lengthOf, PRICE_CHANNELS, type Series } from '../../series/series.js';
import { hourOfDay } from '../../series/time.js';
import type { TypicalDay } from '../networks/past.js';

/** No reading looks further back than this, so a live plant need keep no more. */
export const DAYS_READ = 12;

export const DAYS_IN_WEEK = 7;
const LEVEL_HOURS = 72;
const LEVEL_FLOOR_USD = 3;

export type PriceChannel = (typeof PRICE_CHANNELS)[number] | 'energyRt';

export interface MarketView {
  readonly series: Series;
  readonly calendar: MarketCalendar;
  readonly activation: Scenario['activation'];
  /** An hour's mean price. Past the first `knownHours`, the latest known at that time of day stands in. */
  readonly priceAt: (channel: PriceChannel, hour: number, knownHours: number) => number;
  /** The recent size of day-ahead energy prices, in $/MWh. Measuring prices by it lets a policy move between years. */
  readonly levelAt: (pricedHours: number) => number;
  readonly pvAt: (hour: number, endedRows: number) => number;
  /** How far real-time prices stood above day-ahead ones, scaled, in each row and in each hour. */
  readonly spreads: Float64Array;
  readonly hourlySpreads: Float64Array;
}

/** Linear for ordinary prices, logarithmic for spikes, and negative below $0. */
export const scaledPrice = (usd: number, levelUsd: number): number => Math.asinh(usd / levelUsd);

/** A mean of these roots, squared again, is not ruled by one spike. */
const signedRoot = (usd: number): number => (usd < 0 ? -Math.sqrt(-usd) : Math.sqrt(usd));

const signedSquare = (root: number): number => root * Math.abs(root);

/** The latest hour at the same time of day that is among the first `knownHours`. It is negative if there is none. */
export function latestKnownHour(hour: number, knownHours: number): number {
  const earliest = hour < 0 ? ((hour % 24) + 24) % 24 : hour;
  return earliest < knownHours ? earliest : earliest - 24 * (1 + Math.floor((earliest - knownHours) / 24));
}

/** Values that are not yet known may be NaN. `typicalDay` stands in for what came before the series. */
export function marketView(
  series: Series,
  { market, activation }: Scenario,
  typicalDay: TypicalDay,
): MarketView {
  const calendar = marketCalendar(series, market);
  const rows = lengthOf(series);
  const hoursHeld = calendar.hourOf(rows - 1) + 1;
  const hourlyMeansOf = (values: Float64Array): Float64Array =>
    new Float64Array(hoursHeld).map((_, hour) => {
      const [start, end] = [calendar.firstRowOf(hour), Math.min(calendar.firstRowOf(hour + 1), rows)];
      let sum = 0;
      for (let row = start; row < end; row++) sum += values[row];
      return sum / (end - start);
    });
  const energyRt = series.energyRt ?? new Float64Array(rows).fill(NaN);
  const hourly = {
    energy: hourlyMeansOf(series.energy),
    reserve: hourlyMeansOf(series.reserve),
    regUp: hourlyMeansOf(series.regUp),
    regDown: hourlyMeansOf(series.regDown),
    energyRt: hourlyMeansOf(energyRt),
  };
  const typicalAt = (channel: PriceChannel | 'pv', hour: number): number =>
    typicalDay[Math.floor(hourOfDay(calendar.startMsOf(hour)))][
      CHANNELS.indexOf(channel === 'energyRt' ? 'energy' : channel)
    ];

  const priceAt: MarketView['priceAt'] = (channel, hour, knownHours) => {
    const known = latestKnownHour(hour, Math.min(knownHours, hoursHeld));
    return known < 0 ? typicalAt(channel, hour) : hourly[channel][known];
  };

  const levels = new Map<number, number>();
  const levelAt: MarketView['levelAt'] = (pricedHours) => {
    if (!levels.has(pricedHours)) {
      let roots = 0;
      for (let hour = pricedHours - LEVEL_HOURS; hour < pricedHours; hour++)
        roots += Math.sqrt(Math.abs(priceAt('energy', hour, pricedHours)));
      levels.set(pricedHours, (roots / LEVEL_HOURS) ** 2 + LEVEL_FLOOR_USD);
    }
    return levels.get(pricedHours) as number;
  };

  const spreads = energyRt.map((usd, row) => {
    const levelUsd = levelAt(knownAtOffer(calendar, row).pricedHours);
    return scaledPrice(usd, levelUsd) - scaledPrice(hourly.energy[calendar.hourOf(row)], levelUsd);
  });
  return {
    series,
    calendar,
    activation,
    priceAt,
    levelAt,
    pvAt: (hour, endedRows) =>
      hour < 0 || hour >= calendar.hours
        ? typicalAt('pv', hour)
        : hourlyPvForecast(series, calendar, hour, endedRows, typicalAt('pv', hour)),
    spreads,
    hourlySpreads: hourlyMeansOf(spreads),
  };
}

export interface PriceSummary {
  readonly usualUsd: number;
  readonly highestUsd: number;
}

/** Of `count` hours that lie `apart` hours from one another, back from `last`. */
function summaryOf(
  usdAt: (hour: number) => number,
  last: number,
  count: number,
  apart: number,
): PriceSummary {
  let [roots, highestUsd] = [0, -Infinity];
  for (let back = 0; back < count; back++) {
    const usd = usdAt(last - apart * back);
    roots += signedRoot(usd);
    highestUsd = Math.max(highestUsd, usd);
  }
  return { usualUsd: signedSquare(roots / count), highestUsd };
}

/** Prices at an hour's time of day, over the last week that is known. */
export const weekAt = (
  { priceAt }: MarketView,
  channel: PriceChannel,
  hour: number,
  knownHours: number,
): PriceSummary =>
  summaryOf(
    (each) => priceAt(channel, each, knownHours),
    latestKnownHour(hour, knownHours),
    DAYS_IN_WEEK,
    24,
  );

/** Prices in the last hours that are known. */
export const recentOf = (
  { priceAt }: MarketView,
  channel: PriceChannel,
  hours: number,
  knownHours: number,
): PriceSummary => summaryOf((each) => priceAt(channel, each, knownHours), knownHours - 1, hours, 1);

/** The mean of the `count` values before `end`, and of their sizes. Both are 0 when there are none. */
export function meansBefore(
  values: Float64Array,
  end: number,
  count: number,
): { readonly mean: number; readonly size: number } {
  const start = Math.max(0, end - count);
  let [sum, sizes] = [0, 0];
  for (let at = start; at < end; at++) {
    sum += values[at];
    sizes += Math.abs(values[at]);
  }
  return { mean: sum / Math.max(1, end - start), size: sizes / Math.max(1, end - start) };
}

const ORDINARY_LEVEL_USD = 50;

export const levelFeature = (levelUsd: number): number =>
  Math.min(2, Math.max(-2, Math.log(levelUsd / ORDINARY_LEVEL_USD)));

/** Services are far cheaper than energy, so they are measured in this share of the price level. */
const SERVICE_LEVEL_SHARE = 0.2;

/** A price as a network reads it: scaled, and then centred near 0. */
export const priceFeature = (channel: PriceChannel, usd: number, levelUsd: number): number =>
  channel === 'energy' || channel === 'energyRt'
    ? 2 * (scaledPrice(usd, levelUsd) - 0.8)
    : 1.2 * (scaledPrice(usd, SERVICE_LEVEL_SHARE * levelUsd) - 0.7);

export const pvFeature = (pv: number): number => 2 * pv - 0.5;

export function clockFeatures({ calendar }: MarketView, hour: number): number[] {
  const angle = (2 * Math.PI * calendar.clockHourOf(hour)) / 24;
  return [Math.sin(angle), Math.cos(angle)];
}
