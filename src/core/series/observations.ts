import * as E from 'fp-ts/lib/Either.js';
import { accept, NO_SOURCE, refuse, type Checked } from '../validation/checked.js';
import { objectOf, optionalKey, type KeySchema, type ObjectOf } from '../validation/object-schema.js';
import { described, listOf, titled, type Schema } from '../validation/schema.js';
import { numberFrom, wholeNumberFrom } from '../validation/value-schemas.js';
import {
  byChannel,
  CHANNELS,
  MAX_PRICE_USD,
  MAX_PV,
  MAX_STEP_MINUTES,
  MIN_STEP_MINUTES,
  type Channel,
} from './series.js';
import { formatInstant, instantSchema, MS_PER_MINUTE, timestampSchema } from './time.js';

/** A data file's own column names are taken too. */
const ALIASES: Partial<Record<Channel, string>> = { regUp: 'reg_up', regDown: 'reg_down' };

const priceSchema = numberFrom(-MAX_PRICE_USD, MAX_PRICE_USD);

export const realTimePriceKey: KeySchema<number> = { ...priceSchema, alias: 'energy_rt' };

export const observationKeys = {
  ...byChannel((channel): KeySchema<number> => ({
    ...(channel === 'pv' ? numberFrom(0, MAX_PV) : priceSchema),
    alias: ALIASES[channel],
  })),
  /** When the interval started, in ISO 8601 with an offset. */
  timestamp: optionalKey(timestampSchema),
};

/** One interval as it turned out. The units are a data file's. */
export type Observation = ObjectOf<typeof observationKeys>;

export const observationSchema: Schema<Observation> = titled(
  'Observation',
  described(
    objectOf(observationKeys, { allowed: `an object with ${CHANNELS.join(', ')}`, unknownKey: 'ignored' }),
    'pv in MW per MW of array, energy in $/MWh, and services in $/MW per hour',
  ),
);

export const historySchema = listOf(observationSchema, 'a list of observations');

const tradedKeys = { ...observationKeys, energyRt: realTimePriceKey };

/** An interval of the two-settlement market, where every other price is day-ahead. */
export type TradedObservation = ObjectOf<typeof tradedKeys>;

export const tradedObservationSchema: Schema<TradedObservation> = titled(
  'TradedObservation',
  described(
    objectOf(tradedKeys, {
      allowed: `an object with ${CHANNELS.join(', ')}, energyRt`,
      unknownKey: 'ignored',
    }),
    'An observation with its real-time price in $/MWh. Its other prices are day-ahead.',
  ),
);

export const stepMinutesSchema = wholeNumberFrom(MIN_STEP_MINUTES, MAX_STEP_MINUTES);

/** For readers that throw. */
export const checkObservation = (source: string, given: unknown): Observation =>
  accept(NO_SOURCE, observationSchema.check(given, source));

/** Checks that an observation is of the interval that is due, if it says when it is, and gives its values alone. */
export function observationAt<Row extends Observation>(
  place: string,
  observation: Row,
  dueMs: number,
): Checked<Omit<Row, 'timestamp'>> {
  if (observation.timestamp === undefined) return E.right(observation);
  const { timestamp, ...values } = observation;
  if (Date.parse(timestamp) === dueMs) return E.right(values);
  return E.flatMap(instantSchema.check(timestamp, place), ({ offsetMinutes }) =>
    refuse(`${place} is of ${timestamp}, but ${formatInstant(dueMs, offsetMinutes)} is due`),
  );
}

/** As `observationAt`, for the intervals that end just before `nextMs`. */
export const observationsBefore = <Row extends Observation>(
  place: string,
  history: readonly Row[],
  nextMs: number,
  stepMinutes: number,
): Checked<readonly Omit<Row, 'timestamp'>[]> =>
  E.traverseArrayWithIndex((index, each: Row) =>
    observationAt(
      `${place}[${index}]`,
      each,
      nextMs - (history.length - index) * stepMinutes * MS_PER_MINUTE,
    ),
  )(history);
