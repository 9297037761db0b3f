// The real-time price as a spread about the day-ahead price, with odds that are learned from the rows that have ended.
import { realTimePricesOf } from '../series/dispatch-prices.js';
import type { Knowledge, MarketCalendar } from '../series/market-calendar.js';
import { stepHoursOf, type Series } from '../series/series.js';
import type { DayAheadPrices } from './day-ahead-prices.js';
import { spreadChain, type SpreadOdds } from './spread-chain.js';

/** The odds are learned apart for each part of the day. */
const DAY_PARTS = 6;
/** A price's scale is this much its own size, and the rest the recent level of prices. */
const OWN_SCALE = 0.6;
const LEVEL_HOURS = 120;
const LEAST_SCALE_USD = 1;
/** A lasting spread is the mean over about this many hours, and fades over about this many. */
const LASTING_HOURS = 4;
const FADING_HOURS = 12;
const LASTING_SHARE = 0.9;
/** The usual spread at an hour of the clock is the mean over about this many days. */
const USUAL_DAYS = 14;
const USUAL_SHARE = 0.5;
/** Spikes are left to the chain: a spread counts towards those means only up to this many scales. */
const MOST_LASTING_SPREAD = 0.6;

/** One step's real-time price, as bands that it may fall in. */
export interface PriceOdds {
  /** In rising order. */
  readonly usdPerMwh: Float64Array;
  /** The chance of each band, given the band of the step before, at `before * bands + band`. */
  readonly chances: Float64Array;
}

export interface RealTimeOutlook {
  /** The odds for each row of an hour, and for its mean. */
  readonly rowOdds: (hour: number) => PriceOdds;
  readonly hourOdds: (hour: number) => PriceOdds;
  /** The band of the last row that ended, and of the last whole hour. */
  readonly lastRowBand: number;
  readonly lastHourBand: number;
}

/** What an hour's spreads are measured from, and in. */
interface ExpectedHour {
  readonly dayAheadUsd: number;
  readonly centreUsd: number;
  readonly scaleUsd: number;
  readonly clockHour: number;
  readonly dayPart: number;
}

/** Gives the outlook at one moment after another. It is good until the next is asked for. */
export function realTimeForecaster(
  series: Series,
  { hourOf, clockHourOf }: MarketCalendar,
  dayAheadAt: DayAheadPrices,
): (known: Knowledge) => RealTimeOutlook {
  const realTime = realTimePricesOf(series);
  const byRow = spreadChain(stepHoursOf(series), DAY_PARTS);
  const byHour = spreadChain(1, DAY_PARTS);
  const usual = new Float64Array(24);
  let odds = { byRow: byRow.odds(), byHour: byHour.odds() };
  let [row, endedHours, levelUsd, lasting] = [0, 0, 0, 0];
  let [hourSumUsd, hourRows] = [0, 0];

  const expectedAt = (hour: number, pricedHours: number): ExpectedHour => {
    const dayAheadUsd = dayAheadAt(hour, pricedHours).energy;
    const sizeUsd = Math.abs(dayAheadUsd);
    const ownShare = endedHours === 0 ? 1 : OWN_SCALE;
    const scaleUsd = Math.max(LEAST_SCALE_USD, ownShare * sizeUsd + (1 - ownShare) * levelUsd);
    const clockHour = clockHourOf(hour);
    const spread =
      USUAL_SHARE * usual[clockHour] + LASTING_SHARE * lasting * Math.exp((endedHours - hour) / FADING_HOURS);
    const dayPart = Math.floor((clockHour * DAY_PARTS) / 24);
    return { dayAheadUsd, centreUsd: dayAheadUsd + spread * scaleUsd, scaleUsd, clockHour, dayPart };
  };

  const learnRow = (): void => {
    const hour = hourOf(row);
    const { dayAheadUsd, centreUsd, scaleUsd, clockHour, dayPart } = expectedAt(hour, hour + 1);
    byRow.observe((realTime[row] - centreUsd) / scaleUsd, dayPart);
    hourSumUsd += realTime[row++];
    hourRows++;
    if (hourOf(row) === hour) return;

    const meanUsd = hourSumUsd / hourRows;
    byHour.observe((meanUsd - centreUsd) / scaleUsd, dayPart);
    const spread = Math.min(
      Math.max((meanUsd - dayAheadUsd) / scaleUsd, -MOST_LASTING_SPREAD),
      MOST_LASTING_SPREAD,
    );
    lasting += (spread - USUAL_SHARE * usual[clockHour] - lasting) / LASTING_HOURS;
    usual[clockHour] += (spread - usual[clockHour]) / USUAL_DAYS;
    endedHours = hour + 1;
    levelUsd += (Math.abs(dayAheadUsd) - levelUsd) / Math.min(endedHours, LEVEL_HOURS);
    [hourSumUsd, hourRows] = [0, 0];
    if (endedHours % 6 === 0) odds = { byRow: byRow.odds(), byHour: byHour.odds() };
  };

  return ({ endedRows, pricedHours }) => {
    while (row < endedRows) learnRow();
    const oddsFrom =
      ({ spreads, chances }: SpreadOdds) =>
      (hour: number): PriceOdds => {
        const { centreUsd, scaleUsd, dayPart } = expectedAt(hour, pricedHours);
        return {
          usdPerMwh: spreads.map((spread) => centreUsd + spread * scaleUsd),
          chances: chances[dayPart],
        };
      };
    return {
      rowOdds: oddsFrom(odds.byRow),
      hourOdds: oddsFrom(odds.byHour),
      lastRowBand: byRow.lastBand(),
      lastHourBand: byHour.lastBand(),
    };
  };
}
