/** What a plant sells for one interval. Energy is negative when it buys. */
export interface Bids {
  readonly energyMw: number;
  readonly reserveMw: number;
  readonly regUpMw: number;
  readonly regDownMw: number;
}
