import type { Scenario } from '../scenario/scenario.js';
import type { Design } from './design.js';
import type { PlantState } from './state.js';

export interface Plant {
  readonly design: Design;
  readonly scenario: Scenario;
  /** The length of one interval (Δt). */
  readonly stepHours: number;
}

/** For figures that do not depend on the length of an interval. */
export type DesignInScenario = Pick<Plant, 'design' | 'scenario'>;

/** Energy in the battery, less what it started with. */
export const storedEnergyChangeMwh = ({ design, scenario }: DesignInScenario, { soc }: PlantState): number =>
  (soc - scenario.battery.initialSoc) * design.batteryMwh;
