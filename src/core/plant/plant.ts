import type { Scenario } from '../scenario/scenario.js';
import type { Design } from './design.js';
import type { PlantState } from './state.js';

export interface Plant {
  readonly design: Design;
  readonly scenario: Scenario;
  /** The length of one interval (Δt). */
  readonly stepHours: number;
}

/** A plant, where the length of an interval does not matter. */
export type PlantInMarket = Pick<Plant, 'design' | 'scenario'>;

/** Energy in the battery, less what it started with. */
export const storedEnergyChangeMwh = ({ design, scenario }: PlantInMarket, { soc }: PlantState): number =>
  (soc - scenario.battery.initialSoc) * design.batteryMwh;
