import type { PlantState } from '../plant/state.js';
import { pricesAt, type Series } from '../series/series.js';
import type { Action } from './action.js';
import type { Bids } from './bids.js';
import type { Money } from './money.js';

/** What the bids are made from: the plant's state and a policy's choice. It holds nothing of the interval's outcome. */
export interface Decision extends PlantState {
  /** Forecast MW per MW of array. */
  readonly pvForecast: number;
  readonly action: Action;
}

/** Energy in $/MWh; the services in $/MW per hour. */
export interface Prices {
  readonly energy: number;
  readonly reserve: number;
  readonly regUp: number;
  readonly regDown: number;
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
  readonly activationHours: ActivationHours;
}

/** Power flows before any activation, and the battery's part in the activations. */
export interface Dispatch {
  readonly pvMw: number;
  readonly chargeMw: number;
  readonly dischargeMw: number;
  /** Power at the point of interconnection; negative when importing. */
  readonly poiMw: number;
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
