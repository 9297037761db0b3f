export interface Bids {
  readonly energyMw: number;
  readonly reserveMw: number;
  readonly regUpMw: number;
  readonly regDownMw: number;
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
