import { range } from '../../math/lists.js';
import { CHANNELS, PRICE_CHANNELS, type Channel } from '../../series/series.js';
import type { Ops } from './ops.js';
import { HISTORY_DAYS } from './past.js';

const WIDTH = CHANNELS.length;
const DAY = 24 * WIDTH;

// The past is first reduced to 55 observations, each named here by its position.
/** The observation one day before the time `hours` ahead. */
const yesterday = (hours: number): number => hours;
const hoursAgo = (hours: number): number => yesterday(24 - hours);
/** The week's mean at the time of day `hours` ahead. */
const typical = (hours: number): number => 24 + ((hours + 24) % 24);
const JUST_ENDED = 48;
const JUST_ENDED_YESTERDAY = 49;
const JUST_ENDED_TYPICAL = 50;
const JUST_ENDED_LAST_WEEK = 51;
/** A week before the time `hours` ahead, up to 2. It tells weekends from weekdays. */
const lastWeek = (hours: number): number => 52 + hours;
const OBSERVATIONS = 55;

const rawColumn = (observation: number, channel: Channel): number =>
  observation * WIDTH + CHANNELS.indexOf(channel);

/** After scaling, the columns are grouped by channel. */
const scaledColumn = (observation: number, channel: Channel): number =>
  CHANNELS.indexOf(channel) * OBSERVATIONS + observation;

const AROUND_NOW = [
  JUST_ENDED,
  JUST_ENDED_YESTERDAY,
  JUST_ENDED_TYPICAL,
  hoursAgo(2),
  yesterday(0),
  yesterday(1),
];
const SERVICE_FEATURES = [...AROUND_NOW, lastWeek(0), ...[0, 1, 2, 4, 7].map(typical)];

const FEATURES: Readonly<Record<Channel, readonly number[]>> = {
  pv: [...AROUND_NOW, hoursAgo(3), ...[-2, 0, 1, 2, 4, 7].map(typical)],
  energy: [
    ...AROUND_NOW,
    JUST_ENDED_LAST_WEEK,
    ...[0, 1, 2].map(lastWeek),
    ...[3, 4, 6, 9].map(hoursAgo),
    ...[2, 3, 4, 6, 8, 11].map(yesterday),
    ...[-2, 0, 1, 2, 3, 4, 5, 6, 8, 10, 13, 16].map(typical),
  ],
  reserve: SERVICE_FEATURES,
  regUp: SERVICE_FEATURES,
  regDown: SERVICE_FEATURES,
};

const FEATURE_COLUMNS = CHANNELS.flatMap((channel) =>
  FEATURES[channel].map((at) => scaledColumn(at, channel)),
);

/** The LSTM reads the last hours, each beside what is typical of that hour. */
export const SEQUENCE_STEPS = 6;
export const SEQUENCE_STEP_SIZE = 2 * WIDTH;

const SEQUENCE_COLUMNS = range(SEQUENCE_STEPS).flatMap((step) => {
  const hours = SEQUENCE_STEPS - step;
  return [hoursAgo(hours), typical(-hours)].flatMap((at) =>
    CHANNELS.map((channel) => scaledColumn(at, channel)),
  );
});

/** The chosen observations and the price level. */
export const FEATURE_SIZE = FEATURE_COLUMNS.length + 1;

/** Each price is measured in this share of the price level; services are far cheaper than energy. */
const PRICE_LEVEL_SHARES = PRICE_CHANNELS.map((channel) => (channel === 'energy' ? 1 : 0.2));
const LEVEL_FLOOR_USD = 3;
const ORDINARY_LEVEL_USD = 50;
/** Scaled observations lie near this value, and are centred on it and widened for the networks. */
const SCALED_CENTRE = 0.55;
const SCALED_GAIN = 2.5;
/** Keeps the ratio of two dim hours near 1. */
const DIM_PV = 0.1;

/** sign(x) · ln(1 + |x|): keeps spikes in range and negative prices negative. */
const squash = <T>(ops: Ops<T>, x: T): T =>
  ops.mul(ops.sign(x), ops.log(ops.add(ops.abs(x), ops.constant([1]))));

const unsquash = <T>(ops: Ops<T>, x: T): T =>
  ops.mul(ops.sign(x), ops.sub(ops.exp(ops.abs(x)), ops.constant([1])));

/** Scales `count` observations that are grouped by channel. PV is already near 1 and stays as it is. */
export function scaleObservations<T>(ops: Ops<T>, grouped: T, count: number, priceLevel: T): T {
  const units = ops.constant(PRICE_LEVEL_SHARES.flatMap((unit) => range(count).map(() => unit)));
  const prices = ops.div(
    ops.div(ops.columns(grouped, count, count * PRICE_LEVEL_SHARES.length), priceLevel),
    units,
  );
  return ops.concat([ops.columns(grouped, 0, count), squash(ops, prices)]);
}

export function unscaleObservation<T>(ops: Ops<T>, scaled: T, priceLevel: T): T {
  const prices = unsquash(ops, ops.columns(scaled, 1, PRICE_LEVEL_SHARES.length));
  return ops.concat([
    ops.columns(scaled, 0, 1),
    ops.mul(ops.mul(prices, ops.constant(PRICE_LEVEL_SHARES)), priceLevel),
  ]);
}

export const standardised = <T>(ops: Ops<T>, scaled: T): T =>
  ops.mul(ops.sub(scaled, ops.constant([SCALED_CENTRE])), ops.constant([SCALED_GAIN]));

export interface Encoded<T> {
  readonly features: T;
  readonly sequence: T;
  /** A scaled forecast that needs no training: the last observation, moved as the week's days have moved. */
  readonly baseline: T;
  /** The recent size of energy prices in $/MWh. Measuring prices by it lets a policy move between years. */
  readonly priceLevel: T;
}

/** Takes the two parts of a `Past`, each flattened to one row for each case. It has no learned weights. */
export function encode<T>(ops: Ops<T>, history: T, latest: T): Encoded<T> {
  const weekMean = (table: T, start: number, width: number): T =>
    ops.mul(
      range(HISTORY_DAYS)
        .map((day) => ops.columns(table, start + day * width, width))
        .reduce((sum, day) => ops.add(sum, day)),
      ops.constant([1 / HISTORY_DAYS]),
    );
  const observations = ops.concat([
    ops.columns(history, (HISTORY_DAYS - 1) * DAY, DAY),
    weekMean(history, 0, DAY),
    ops.columns(latest, 0, 2 * WIDTH),
    weekMean(latest, WIDTH, WIDTH),
    ops.columns(latest, HISTORY_DAYS * WIDTH, WIDTH),
    ops.columns(history, 0, 3 * WIDTH),
  ]);
  const grouped = ops.pick(
    observations,
    CHANNELS.flatMap((channel) => range(OBSERVATIONS).map((at) => rawColumn(at, channel))),
  );

  // A mean of square roots, so that one spike does not flatten the rest of the week.
  const rootLevel = ops.rowMean(
    ops.sqrt(ops.abs(ops.columns(grouped, scaledColumn(0, 'energy'), OBSERVATIONS))),
  );
  const priceLevel = ops.add(ops.mul(rootLevel, rootLevel), ops.constant([LEVEL_FLOOR_USD]));
  const scaled = scaleObservations(ops, grouped, OBSERVATIONS, priceLevel);

  const at = (observation: number, channels: readonly Channel[]): T =>
    ops.pick(
      scaled,
      channels.map((channel) => scaledColumn(observation, channel)),
    );
  const litPv = (observation: number): T => ops.add(at(observation, ['pv']), ops.constant([DIM_PV]));
  const pv = ops.mul(litPv(JUST_ENDED), ops.div(litPv(typical(0)), litPv(JUST_ENDED_TYPICAL)));
  const priceMove = ops.sub(at(typical(0), PRICE_CHANNELS), at(JUST_ENDED_TYPICAL, PRICE_CHANNELS));

  return {
    features: ops.concat([
      standardised(ops, ops.pick(scaled, FEATURE_COLUMNS)),
      ops.clip(ops.log(ops.div(priceLevel, ops.constant([ORDINARY_LEVEL_USD]))), -2, 2),
    ]),
    sequence: standardised(ops, ops.pick(scaled, SEQUENCE_COLUMNS)),
    baseline: ops.concat([
      ops.sub(pv, ops.constant([DIM_PV])),
      ops.add(at(JUST_ENDED, PRICE_CHANNELS), priceMove),
    ]),
    priceLevel,
  };
}
