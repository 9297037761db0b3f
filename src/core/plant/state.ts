import type { Scenario } from '../scenario/scenario.js';
import type { Bids } from './bids.js';

/** All that a plant carries from one interval to the next. Every rollout hands it on whole. */
export interface PlantState {
  /** The state of charge, as a fraction of the battery's MWh. */
  readonly soc: number;
  /**
   * What an earlier market bought for each coming interval, the next first. A controller commits by adding to them
   * in its decision, and each interval uses up one. The hour-ahead market has no earlier one, and leaves this absent.
   * @internal
   */
  readonly commitments?: readonly Bids[];
}

export const initialState = ({ battery }: Scenario): PlantState => ({ soc: battery.initialSoc });
