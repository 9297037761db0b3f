import { range } from '../math/lists.js';
import type { Design } from '../plant/design.js';
import type { DesignInScenario } from '../plant/plant.js';
import { buildable, sizingLimits } from '../plant/sizing-limits.js';
import type { Scenario } from '../scenario/scenario.js';
import { solarDesign } from './best-array.js';

const ARRAYS_TRIED = 16;

/** Arrays with no battery: the one that is just firm, and `count` in even steps up to the sizing limit. */
export function arraysUpToLimit(scenario: Scenario, count: number): Design[] {
  const limitMw = sizingLimits(scenario).pvMw;
  const firmMw = Math.min(limitMw, scenario.connection.exportLimitMw / scenario.capacity.pvFirmFraction);
  const spreadMw = range(count, 1).map((step) => (step * limitMw) / count);
  return [firmMw, ...spreadMw].map((pvMw) => buildable(solarDesign(pvMw), scenario));
}

/** Arrays for a learned policy to play with no battery, starting with the sized plant's. */
export const solarDesignsAround = ({ design, scenario }: DesignInScenario): Design[] => [
  solarDesign(design.pvMw),
  ...arraysUpToLimit(scenario, ARRAYS_TRIED),
];
