import { range } from '../math/lists.js';
import type { Design } from '../plant/design.js';
import type { DesignInScenario } from '../plant/plant.js';
import { buildable, sizingLimits } from '../plant/sizing-limits.js';
import { solarDesign } from './best-array.js';

const ARRAYS_TRIED = 16;

/** Arrays with no battery for a learned policy to play: the sized one, the one that is just firm, and an even spread. */
export function solarDesignsAround({ design, scenario }: DesignInScenario): Design[] {
  const limitMw = sizingLimits(scenario).pvMw;
  const firmMw = Math.min(limitMw, scenario.connection.exportLimitMw / scenario.capacity.pvFirmFraction);
  const spreadMw = range(ARRAYS_TRIED, 1).map((step) => (step * limitMw) / ARRAYS_TRIED);
  return [
    solarDesign(design.pvMw),
    ...[firmMw, ...spreadMw].map((pvMw) => buildable(solarDesign(pvMw), scenario)),
  ];
}
