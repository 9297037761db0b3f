import type { Bids } from '../plant/bids.js';
import type { PlantState } from '../plant/state.js';
import { pricesAt, type Prices, type Series } from '../series/series.js';
import type { Action } from './action.js';
import type { Money } from './money.js';

/** What the bids are made from: the plant's state and a policy's choice. It holds nothing of the interval's outcome. */
export interface Decision extends PlantState {
  /** Forecast MW per MW of array. */
  readonly pvForecast: number;
  readonly action: Action;
}

/** How long each service is called within the interval (h_res, h_up, h_dn). */
export interface ActivationHours {
  readonly reserve: number;
  readonly regUp: number;
  readonly regDown: number;
}

/** What the interval turns out to hold. */
export interface Outcome {
  /** Available MW per MW of array. */
  readonly pv: number;
  readonly prices: Prices;
  /** In the two-settlement market, where `prices` are day-ahead: the real-time price of energy. */
  readonly energyRt?: number;
  readonly activationHours: ActivationHours;
}

/** The bids, with the plant's own note of what backs them. */
export interface Allocation extends Bids {
  /** PV held back for regulation up (b^up,pv). */
  readonly upFromPvMw: number;
  /** Regulation down that cutting PV is to provide. */
  readonly downFromPvMw: number;
  /** Discharge left for energy once the services are backed (B^dis). */
  readonly dischargeMarginMw: number;
  /** Charge left for energy once the services are backed (B^chg). */
  readonly chargeMarginMw: number;
}

/** Power flows before any activation, and the battery's part in the activations. */
export interface Dispatch {
  readonly pvMw: number;
  readonly chargeMw: number;
  readonly dischargeMw: number;
  /** Power at the point of interconnection; negative when importing. */
  readonly poiMw: number;
  /** In the two-settlement market alone. */
  readonly undeliveredReserveMw?: number;
  readonly undeliveredUpMw: number;
  readonly undeliveredDownMw: number;
  readonly activationChargeMwh: number;
  readonly activationDischargeMwh: number;
}

/** One interval as it was played: a row of the ledger. */
export interface Interval {
  readonly decision: Decision;
  readonly outcome: Outcome;
  readonly bids: Bids;
  readonly dispatch: Dispatch;
  readonly socEnd: number;
  readonly money: Money;
}

export const outcomeAt = (series: Series, row: number, activationHours: ActivationHours): Outcome => ({
  pv: series.pv[row],
  prices: pricesAt(series, row),
  activationHours,
});

export const tradingOutcomeAt = (series: Series, row: number, activationHours: ActivationHours): Outcome => ({
  pv: series.pv[row],
  prices: pricesAt(series, row),
  energyRt: series.energyRt?.[row],
  activationHours,
});
