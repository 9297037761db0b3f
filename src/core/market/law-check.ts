import type { Plant } from '../plant/plant.js';
import { isTwoSettlement } from '../scenario/scenario.js';
import type { Series } from '../series/series.js';
import { EXACT_TOLERANCE } from './clause.js';
import type { AuditedInterval } from './audited-interval.js';
import { breachesOf, under, type Breach } from './laws.js';
import { startSchedule } from './schedule-law.js';

/**
 * Takes every row of a series in order, and gives its breaches: its own, and those of its day's schedule. Of the timing
 * law it sees only whether a commitment moved within its hour.
 */
export function startLawCheck(
  plant: Plant,
  series: Series,
  tolerance: number = EXACT_TOLERANCE,
): (row: number, interval: AuditedInterval) => Breach[] {
  const schedule = isTwoSettlement(plant.scenario) ? startSchedule(plant, series, tolerance) : undefined;
  return (row, interval) => {
    const breaches = breachesOf(plant, interval, tolerance);
    if (schedule === undefined || interval.commitment === undefined) return breaches;
    const { unlawful, moved } = schedule(row, interval.commitment);
    return [...breaches, ...under('schedule', [...unlawful, ...moved]), ...under('timing', moved)];
  };
}
