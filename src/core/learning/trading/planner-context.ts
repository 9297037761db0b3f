// What the planner sees of the market. Stored models were trained on exactly this, so it is part of their format.
import { range } from '../../math/lists.js';
import { knownAtGate, type MarketDay } from '../../series/market-calendar.js';
import { PRICE_CHANNELS } from '../../series/series.js';
import {
  clockFeatures,
  DAYS_IN_WEEK,
  latestKnownHour,
  levelFeature,
  meansBefore,
  priceFeature,
  pvFeature,
  recentOf,
  scaledPrice,
  weekAt,
  type MarketView,
  type PriceChannel,
} from './market-view.js';

/** Hours after the one being planned. */
const LATEST_AT = [-1, 0, 1, 2, 4];
const USUAL_AT = [-2, 0, 1, 3];
const PV_AT = [-2, -1, 1, 2, 4];
const [FIRST_OFFSET, LAST_OFFSET] = [-2, 4];

const CHANNELS_READ: readonly PriceChannel[] = [...PRICE_CHANNELS, 'energyRt'];

const MARGINS = 4;
/** Services' margins are small beside energy's, so they are magnified. */
const SERVICE_GAIN = 5;
const MARGIN_DAYS = [1, 3, DAYS_IN_WEEK];

export const PLANNER_CONTEXT_SIZE: number =
  1 +
  PV_AT.length +
  2 +
  CHANNELS_READ.length * (LATEST_AT.length + USUAL_AT.length + 4) +
  5 +
  MARGINS * MARGIN_DAYS.length;

const isWeekend = (weekday: number): number => Number(weekday % 6 === 0);

/**
 * What each choice would have gained at an hour's time of day, on average over the last days: an upward service in
 * place of energy, real time in place of day-ahead, reserve in place of regulation up, and regulation down.
 */
function marginFeatures(view: MarketView, hour: number, pricedHours: number, endedHours: number): number[] {
  const { priceAt, activation } = view;
  const levelUsd = view.levelAt(pricedHours);
  const features: number[] = [];
  const sums = [0, 0, 0, 0];
  for (let days = 1; days <= DAYS_IN_WEEK; days++) {
    const priced = latestKnownHour(hour, pricedHours) - 24 * (days - 1);
    const ended = latestKnownHour(hour, endedHours) - 24 * (days - 1);
    const energyUsd = priceAt('energy', priced, pricedHours);
    const reserveUsd = priceAt('reserve', priced, pricedHours);
    const upUsd = priceAt('regUp', priced, pricedHours) + activation.regUpHoursPerHour * energyUsd;
    sums[0] += Math.max(reserveUsd, upUsd) - energyUsd;
    sums[1] += priceAt('energyRt', ended, endedHours) - priceAt('energy', ended, pricedHours);
    sums[2] += SERVICE_GAIN * (reserveUsd - upUsd);
    sums[3] +=
      SERVICE_GAIN * (priceAt('regDown', priced, pricedHours) - activation.regDownHoursPerHour * energyUsd);
    if (MARGIN_DAYS.includes(days))
      for (const usd of sums) features.push(scaledPrice((2 * usd) / days, levelUsd));
  }
  return features;
}

/** One row for each of a day's hours, from what is known at its gate closure. Each starts with the hour's PV forecast. */
export function plannerContexts(view: MarketView, day: MarketDay): number[][] {
  const { endedRows, pricedHours } = knownAtGate(day);
  const endedHours = view.calendar.hourOf(endedRows);
  const levelUsd = view.levelAt(pricedHours);
  const nearHours = range(day.hours + LAST_OFFSET - FIRST_OFFSET, day.firstHour + FIRST_OFFSET);
  const pv = nearHours.map((hour) => view.pvAt(hour, endedRows));

  const byChannel = CHANNELS_READ.map((channel) => {
    const knownHours = channel === 'energyRt' ? endedHours : pricedHours;
    const feature = (usd: number): number => priceFeature(channel, usd, levelUsd);
    const [lastDay, lastWeek] = [24, 24 * DAYS_IN_WEEK].map((hours) =>
      recentOf(view, channel, hours, knownHours),
    );
    const weeks = nearHours.map((hour) => weekAt(view, channel, hour, knownHours));
    return {
      latest: nearHours.map((hour) => feature(view.priceAt(channel, hour, knownHours))),
      usual: weeks.map(({ usualUsd }) => feature(usualUsd)),
      highest: weeks.map(({ highestUsd }) => feature(highestUsd)),
      wholeDay: [lastDay.usualUsd, lastDay.highestUsd, lastWeek.usualUsd].map(feature),
    };
  });
  const wholeDay = [
    levelFeature(levelUsd),
    4 * meansBefore(view.hourlySpreads, endedHours, 24).mean,
    4 * meansBefore(view.hourlySpreads, endedHours, 24 * DAYS_IN_WEEK).size - 1,
    isWeekend(day.weekday),
    isWeekend((day.weekday + 6) % 7),
  ];

  return range(day.hours, -FIRST_OFFSET).map((at) => {
    const context = [pv[at], ...clockFeatures(view, nearHours[at]), ...wholeDay];
    for (const offset of PV_AT) context.push(pvFeature(pv[at + offset]));
    for (const { latest, usual, highest, wholeDay } of byChannel) {
      for (const offset of LATEST_AT) context.push(latest[at + offset]);
      for (const offset of USUAL_AT) context.push(usual[at + offset]);
      context.push(highest[at], ...wholeDay);
    }
    return [...context, ...marginFeatures(view, nearHours[at], pricedHours, endedHours)];
  });
}
