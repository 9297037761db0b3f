// What live bidding takes in the two-settlement market, from the library and over HTTP alike.
import { biddingStartKeys, bidRequestKeys } from '../market/bid-request.js';
import { observationKeys, realTimePriceKey, tradedObservationSchema } from '../series/observations.js';
import { timestampSchema } from '../series/time.js';
import { objectOf, optionalKey, type ObjectOf } from '../validation/object-schema.js';
import { described, listOf, titled } from '../validation/schema.js';
import { anyText, numberFrom } from '../validation/value-schemas.js';

const { pv, energy, reserve, regUp, regDown } = observationKeys;

/** Far beyond any plant. The laws hold the real limits, and allow for rounding below 0. */
const mwSchema = numberFrom(-1_000_000, 1_000_000);

export const tradingStartKeys = {
  start: biddingStartKeys.start,
  /** The market's zone, such as America/Chicago, or an offset such as UTC-6 if its clocks never change. */
  timezone: described(anyText, "The market's zone, such as America/Chicago"),
  /** The intervals just before `start`, oldest first, as a data file's rows. */
  history: optionalKey(
    listOf(tradedObservationSchema, 'a list of observations with energyRt'),
    'The intervals just before start, oldest first',
  ),
  soc: optionalKey(
    bidRequestKeys.soc,
    'The charge that the first plan starts from, if not battery.initialSoc',
  ),
  design: biddingStartKeys.design,
  stepMinutes: biddingStartKeys.stepMinutes,
};

export type TradingStart = ObjectOf<typeof tradingStartKeys>;

const realTimeKeys = { timestamp: timestampSchema, pv, energyRt: realTimePriceKey };

/** An interval's sunshine and real-time price, once it has ended. */
export type RealTimeObservation = ObjectOf<typeof realTimeKeys>;

const observed = optionalKey(
  objectOf(realTimeKeys, { unknownKey: 'ignored' }),
  'The interval that was last offered, when due.observed names it',
);

export const commitmentKeys = {
  energyMw: mwSchema,
  reserveMw: mwSchema,
  regUpMw: mwSchema,
  regDownMw: mwSchema,
  /** In MW per MW of array. */
  pvForecast: pv,
};

const madeCommitmentKeys = {
  timestamp: observationKeys.timestamp,
  ...commitmentKeys,
  pvForecast: optionalKey(pv),
};

/** An hour that was committed by some other means. */
export type MadeCommitment = ObjectOf<typeof madeCommitmentKeys>;

export const madeCommitmentSchema = titled(
  'Commitment',
  objectOf(madeCommitmentKeys, { unknownKey: 'ignored' }),
);

export const commitRequestKeys = {
  observed,
  /** Commitments that have been made already, to take over in place of the policy's. */
  commitments: optionalKey(
    listOf(madeCommitmentSchema, 'a list of commitments'),
    "Ones already made, for each hour that is due, in place of the policy's",
  ),
  /** The charge that those commitments end their day with. The next day is planned from it. */
  plannedSoc: optionalKey(bidRequestKeys.soc, 'With commitments: the charge that they end their day with'),
};

export type CommitRequest = ObjectOf<typeof commitRequestKeys>;

export const priceKeys = { energy, reserve, regUp, regDown };

const hourPricesKeys = { timestamp: observationKeys.timestamp, ...priceKeys };

export const pricesRequestKeys = {
  prices: described(
    listOf(objectOf(hourPricesKeys, { unknownKey: 'ignored' }), "a list of each hour's day-ahead prices"),
    'One for each hour that was last committed: energy, reserve, regUp, regDown, and optionally its timestamp',
  ),
};

export type PricesRequest = ObjectOf<typeof pricesRequestKeys>;

export const offerRequestKeys = { soc: bidRequestKeys.soc, observed };

export type OfferRequest = ObjectOf<typeof offerRequestKeys>;
