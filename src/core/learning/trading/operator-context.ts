// What the operator sees of the market. Stored models were trained on exactly this, so it is part of their format.
import { realTimePvForecast, usualPv } from '../../forecasting/sunshine.js';
import { knownAtOffer } from '../../series/market-calendar.js';
import { instantMs, stepsIn } from '../../series/series.js';
import { MS_PER_HOUR } from '../../series/time.js';
import {
  clockFeatures,
  DAYS_IN_WEEK,
  levelFeature,
  meansBefore,
  priceFeature,
  pvFeature,
  scaledPrice,
  type MarketView,
} from './market-view.js';

/** Hours after the one being offered. */
const ENERGY_AT = [-1, 0, 1, 2, 3, 4, 5, 6, 8, 10, 13];
const SERVICES_AT = [0, 1, 3];
const SPREAD_AT = [0, 1, 2, 3];
const PV_AT = [1, 2, 3, 5, 8];
const SERVICES = ['reserve', 'regUp', 'regDown'] as const;

/** Stored energy is worth about what the dearest coming hours pay, whenever they come. So those are given by rank. */
const RANKED = [
  { hours: 24, ranks: [0, 2, 5, 12, 18, 21, 23] },
  { hours: 8, ranks: [0, 1, 4, 6, 7] },
] as const;
const HOURS_AHEAD = 24;
const ANCHOR_HOURS = 12;
const GAIN = 2.5;

/** The part that holds for a whole hour. */
export interface HourContext {
  readonly features: readonly number[];
  readonly levelUsd: number;
  /** The coming hours' mean day-ahead price, scaled. The battery's curve is placed from here. */
  readonly anchor: number;
}

export const HOUR_CONTEXT_SIZE: number =
  ENERGY_AT.length +
  RANKED[0].ranks.length +
  RANKED[1].ranks.length +
  SERVICES.length * SERVICES_AT.length +
  SPREAD_AT.length +
  PV_AT.length +
  8;

/** The mean spread at an hour's time of day over the week before, which has ended. */
function usualSpread({ hourlySpreads }: MarketView, hour: number): number {
  let sum = 0;
  for (let day = 1; day <= DAYS_IN_WEEK && hour >= 24 * day; day++) sum += hourlySpreads[hour - 24 * day];
  return sum / DAYS_IN_WEEK;
}

/** From what is known at the hour's first row. */
export function hourContext(view: MarketView, hour: number): HourContext {
  const { endedRows, pricedHours } = knownAtOffer(view.calendar, view.calendar.firstRowOf(hour));
  const levelUsd = view.levelAt(pricedHours);
  const energyAt = (offset: number): number =>
    scaledPrice(view.priceAt('energy', hour + offset, pricedHours), levelUsd);
  const coming = new Float64Array(HOURS_AHEAD);
  for (let at = 0; at < HOURS_AHEAD; at++) coming[at] = energyAt(at + 1);
  const anchor = meansBefore(coming, ANCHOR_HOURS, ANCHOR_HOURS).mean;
  const lastDay = meansBefore(view.hourlySpreads, hour, 24);

  const features = [
    2 * (anchor - 0.8),
    levelFeature(levelUsd),
    ...clockFeatures(view, hour),
    Number(pricedHours > hour + HOURS_AHEAD),
    4 * lastDay.mean,
    4 * lastDay.size - 1,
    4 * meansBefore(view.hourlySpreads, hour, 24 * DAYS_IN_WEEK).size - 1,
  ];
  for (const offset of ENERGY_AT)
    features.push(GAIN * ((offset > 0 ? coming[offset - 1] : energyAt(offset)) - anchor));
  for (const { hours, ranks } of RANKED) {
    const sorted = coming.slice(0, hours).sort();
    for (const rank of ranks) features.push(GAIN * (sorted[rank] - anchor));
  }
  for (const service of SERVICES)
    for (const offset of SERVICES_AT)
      features.push(priceFeature(service, view.priceAt(service, hour + offset, pricedHours), levelUsd));
  for (const offset of SPREAD_AT) features.push(4 * usualSpread(view, hour + offset));
  for (const offset of PV_AT) features.push(pvFeature(view.pvAt(hour + offset, endedRows)));
  return { features, levelUsd, anchor };
}

export const ROW_CONTEXT_SIZE = 12;

/** The part that changes with each row. It starts with the row's PV forecast. */
export function rowContext(view: MarketView, row: number, { levelUsd, anchor }: HourContext): number[] {
  const { series, calendar, spreads } = view;
  const spreadAgo = (rows: number): number => (row >= rows ? spreads[row - rows] : 0);
  const spreadOver = (hours: number): number => meansBefore(spreads, row, stepsIn(series, hours)).mean;
  const hour = calendar.hourOf(row);
  let highestSpread = spreadAgo(1);
  for (let rows = 2; rows <= stepsIn(series, 3); rows++)
    highestSpread = Math.max(highestSpread, spreadAgo(rows));
  const lastUsd = row > 0 ? series.energyRt?.[row - 1] : view.priceAt('energy', 0, 1);
  const usualLastPv = usualPv(series, row - 1, row - 1);

  return [
    realTimePvForecast(series, row),
    Number.isNaN(usualLastPv) ? 0 : 5 * (series.pv[row - 1] - usualLastPv),
    GAIN * (scaledPrice(lastUsd ?? NaN, levelUsd) - anchor),
    GAIN * spreadAgo(1),
    GAIN * spreadAgo(2),
    GAIN * spreadAgo(3),
    GAIN * spreadOver(1),
    GAIN * spreadOver(3),
    GAIN * spreadOver(6),
    GAIN * highestSpread,
    (2 * (instantMs(series, row) - calendar.startMsOf(hour))) / MS_PER_HOUR,
    Number(row !== calendar.firstRowOf(hour)),
  ];
}

/** The row's part, and then the hour's. */
export const OPERATOR_CONTEXT_SIZE: number = ROW_CONTEXT_SIZE + HOUR_CONTEXT_SIZE;
