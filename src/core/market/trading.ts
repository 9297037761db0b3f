// What the two-settlement market adds to an interval: an hour's commitment, and a curve offered in real time.
import type { Bids } from '../plant/bids.js';
import type { Interval, Outcome } from './interval.js';

/** What a plant sells a day ahead for one hour. `energyMw` is q. */
export interface Commitment extends Bids {
  /** The forecast that it was made on, in MW per MW of array. */
  readonly pvForecast: number;
}

export type ServiceAmounts = Omit<Bids, 'energyMw'>;

export const MOST_OFFER_POINTS = 10;

export interface OfferPoint {
  readonly usdPerMwh: number;
  /** At the point of interconnection; negative when buying. */
  readonly mw: number;
}

/** A curve of MW against the real-time price, with the part of each committed service that the plant can back. */
export interface Offer extends ServiceAmounts {
  /** Price and MW never fall. Straight lines join the points, and the curve is flat beyond its ends. */
  readonly points: readonly OfferPoint[];
}

/** Two of an offer's points are kept for curtailing below $0. */
export const MOST_BATTERY_POINTS: number = MOST_OFFER_POINTS - 2;

export interface BatteryPoint {
  readonly usdPerMwh: number;
  /** Of the power that the services leave free: −1 is all of it charging, and 1 all of it discharging. */
  readonly share: number;
}

/** How the plant runs once it has its instruction. Each part is a fraction from 0 to 1. */
export interface DispatchAction {
  /** How much of the sunshine that is clipped or curtailed goes into the battery. */
  readonly store: number;
  /** As in an `Action`. */
  readonly absorb: number;
  readonly swap: number;
}

/** What an offer is made from. It holds nothing of the interval's outcome. */
export interface OfferDecision {
  readonly soc: number;
  /** Forecast MW per MW of array. */
  readonly pvForecast: number;
  readonly commitment: Commitment;
  /** One to eight points, in which price and share never fall. */
  readonly batteryCurve: readonly BatteryPoint[];
  /** From a policy that thinks in MW. `physical` then offers these, and `batteryCurve` is only their likeness. */
  readonly points?: readonly OfferPoint[];
}

/** All that a plant settles on before an interval. */
export interface RealTimeBid {
  readonly pvForecast: number;
  readonly offer: Offer;
  readonly action: DispatchAction;
}

/** What the day-ahead market adds to the money of an interval that was settled in real time. */
export interface DayAheadSettlement {
  /** (λ_da − λ_rt) · q · Δt. */
  readonly gainUsd: number;
  /** On the services that the plant could not back when it made its offer. */
  readonly penaltyUsd: number;
}

/**
 * An interval of the two-settlement market. `bids` holds the instruction and the committed services, and `dispatch`
 * counts as undelivered all of them that was not backed.
 */
export interface TradedInterval extends Interval {
  readonly commitment: Commitment;
  readonly offer: readonly OfferPoint[];
}

export const isTraded = (interval: Interval): interval is TradedInterval => 'commitment' in interval;

/** An outcome without one spoils all money, which is then refused. */
export const realTimePriceOf = ({ energyRt }: Outcome): number => energyRt ?? NaN;
