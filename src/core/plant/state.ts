import type { Scenario } from '../scenario/scenario.js';

/** What a plant carries from one interval to the next. The two-settlement market adds its commitments. */
export interface PlantState {
  /** The state of charge, as a fraction of the battery's MWh. */
  readonly soc: number;
}

export const initialState = ({ battery }: Scenario): PlantState => ({ soc: battery.initialSoc });
