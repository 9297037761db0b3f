import { runningFit } from '../math/least-squares.js';
import { range } from '../math/lists.js';
import {
  byChannel,
  CHANNELS,
  MAX_PRICE_USD,
  MAX_PV,
  PRICE_CHANNELS,
  stepHoursOf,
  stepsIn,
  type Channel,
  type Prices,
  type Series,
} from '../series/series.js';
import { dailyProfileOf, type DailyProfile } from './daily-profile.js';

/** Some intervals in a row, `ahead` steps after the one being bid. They end within a day of its start. */
export interface HorizonSpan {
  readonly ahead: number;
  readonly steps: number;
}

/** Means over a span. */
export interface Forecast {
  readonly pv: number;
  /** The recent mean absolute error of `pv` at this time of day. */
  readonly pvError: number;
  readonly prices: Prices;
}

/** Prices are fitted as asinh(price / unit): differences when small, ratios when large. */
const ASINH_UNITS_USD: Readonly<Record<keyof Prices, number>> = {
  energy: 50,
  reserve: 5,
  regUp: 5,
  regDown: 5,
};
/** Until the fits have learned better, this much of a departure from the profile is left an hour later. */
const HOURLY_MEMORY = 0.9;
/** Keeps the ratio of two dim hours in bounds. */
const DIM_PV = 0.05;
/**
 * An error past `outlier` counts for less, so that one spike does not bend the fit. Fits still overshoot in a
 * spike, so a forecast is only `trust` of theirs, and the rest is from the hourly memory.
 */
const FITTING = {
  pv: { ridge: 0.05, hourlyRidge: 0.05, outlier: 0.03, trust: 1 },
  price: { ridge: 1, hourlyRidge: 10, outlier: 0.5, trust: 0.7 },
} as const;
/** The weight of the newest day in the mean error. */
const ERROR_WEIGHT = 0.1;

const OWN_REGRESSORS = 11;
const REGRESSOR_COUNT = OWN_REGRESSORS + CHANNELS.length;

const within = (low: number, high: number, value: number): number => Math.min(high, Math.max(low, value));

type Profiles = Readonly<Record<Channel, DailyProfile>>;

/** Writes the regressors for a span's departure from its profile, from rows before `row` alone. */
function featureWriter(
  series: Series,
  profiles: Profiles,
  channel: Channel,
  { ahead, steps }: HorizonSpan,
): (features: Float64Array, row: number) => void {
  const [hour, day] = [stepsIn(series, 1), stepsIn(series, 24)];
  const { actual, usual, longRun } = profiles[channel];
  const isPv = channel === 'pv';
  const others = CHANNELS.map((each) => profiles[each]);
  /** How far the same time `days` earlier stood from what is usual now. */
  const departure = (start: number, length: number, days: number): number =>
    start < Math.max(1, days) * day ? 0 : actual(start - days * day, length) - usual(start, length);

  return (features, row) => {
    const [start, last] = [row + ahead, row - 1];
    const usualThen = usual(start, steps);
    // Clouds take a share of the sunshine, so a departure in PV grows with the sun.
    const gain = (from: number, length: number): number =>
      from < day ? 0 : isPv ? usualThen / (usual(from, length) + DIM_PV) : 1;
    const recent = (from: number, length: number): number => gain(from, length) * departure(from, length, 0);
    const lastGain = gain(last, 1);
    features[0] = recent(last, 1);
    features[1] = recent(last - hour, hour);
    features[2] = recent(row - 6 * hour, 6 * hour);
    features[3] = recent(row - day, day);
    features[4] = departure(start, steps, 1);
    features[5] = lastGain * departure(last, 1, 1);
    features[6] = departure(start, steps, 7);
    features[7] = lastGain * departure(last, 1, 7);
    features[8] = longRun(start, steps) - usualThen;
    features[9] = lastGain * (longRun(last, 1) - usual(last, 1));
    features[10] = isPv ? 0 : lastGain * (usual(last, 1) - usualThen);
    for (let index = 0; index < others.length; index++) {
      const other = others[index];
      features[OWN_REGRESSORS + index] =
        isPv || last < day || CHANNELS[index] === channel ? 0 : other.actual(last, 1) - other.usual(last, 1);
    }
  };
}

/** One channel over one span. It must be asked for every row in turn, and learns from each span that has ended. */
function spanForecaster(
  series: Series,
  profiles: Profiles,
  channel: Channel,
  span: HorizonSpan,
): (row: number) => { value: number; error: number } {
  const { ahead, steps } = span;
  const day = stepsIn(series, 24);
  const { actual, usual } = profiles[channel];
  const { ridge, hourlyRidge, outlier, trust } = channel === 'pv' ? FITTING.pv : FITTING.price;
  const writeFeatures = featureWriter(series, profiles, channel, span);
  const memory = HOURLY_MEMORY ** ((ahead + (steps + 1) / 2) * stepHoursOf(series));
  const zeros = range(REGRESSOR_COUNT).map(() => 0);
  // One fit serves the whole day, and each hour of the day has another for what that one misses.
  const allDay = runningFit(zeros.with(0, memory), ridge);
  const hourly = range(24).map(() => runningFit(zeros, hourlyRidge));
  const errors = new Float64Array(24);
  const hourOf = (row: number): number => Math.floor((24 * (row % day)) / day);
  const features = new Float64Array(REGRESSOR_COUNT);

  const learnFrom = (row: number): void => {
    const hour = hourOf(row);
    writeFeatures(features, row);
    const departure = actual(row + ahead, steps) - usual(row + ahead, steps);
    const missed = departure - allDay.predict(features);
    const error = Math.abs(missed - hourly[hour].predict(features));
    const weight = Math.min(1, outlier / error);
    hourly[hour].learn(features, missed, weight);
    allDay.learn(features, departure, weight);
    errors[hour] += ERROR_WEIGHT * (error - errors[hour]);
  };

  return (row) => {
    if (row - ahead - steps > day) learnFrom(row - ahead - steps);
    if (row === 0) return { value: 0, error: 0 };
    if (row + ahead < day) return { value: actual(row - 1, 1), error: 0 };
    writeFeatures(features, row);
    const fitted = allDay.predict(features) + hourly[hourOf(row)].predict(features);
    const departure = trust * fitted + (1 - trust) * memory * features[0];
    return { value: usual(row + ahead, steps) + departure, error: errors[hourOf(row)] };
  };
}

/**
 * Forecasts each span from the rows before `row` alone: the recent days' profile, corrected by regressions that
 * learn as the series goes. It needs no training beforehand. Rows must be asked for in order.
 */
export function adaptiveForecaster(
  series: Series,
  spans: readonly HorizonSpan[],
): (row: number) => Forecast[] {
  const profiles = byChannel((channel) =>
    dailyProfileOf(
      channel === 'pv'
        ? series.pv
        : series[channel].map((price) => Math.asinh(price / ASINH_UNITS_USD[channel])),
      stepsIn(series, 24),
    ),
  );
  const forecasters = spans.map((span) =>
    byChannel((channel) => spanForecaster(series, profiles, channel, span)),
  );
  const forecastsAt = (row: number): Forecast[] =>
    forecasters.map((of) => {
      const [energy, reserve, regUp, regDown] = PRICE_CHANNELS.map((channel) =>
        within(-MAX_PRICE_USD, MAX_PRICE_USD, ASINH_UNITS_USD[channel] * Math.sinh(of[channel](row).value)),
      );
      const { value, error } = of.pv(row);
      return {
        pv: within(0, MAX_PV, value),
        pvError: error,
        prices: { energy, reserve, regUp, regDown },
      };
    });

  let nextRow = 0;
  let latest: Forecast[] = [];
  return (row) => {
    if (row < nextRow - 1) throw new RangeError(`row ${row} was asked for after row ${nextRow - 1}`);
    while (nextRow <= row) latest = forecastsAt(nextRow++);
    return latest;
  };
}
