import type { Scenario } from '../scenario/scenario.js';
import { designFrom, type Design } from './design.js';

export function sizingLimits({ sizing, connection: { exportLimitMw } }: Scenario): Design {
  return {
    pvMw: sizing.maxPvMw ?? 5 * exportLimitMw,
    batteryMw: sizing.maxBatteryMw ?? 3 * exportLimitMw,
    batteryMwh: sizing.maxBatteryMwh ?? 12 * exportLimitMw,
  };
}

/** An ordinary plant for the connection: where sizing starts, and the yardstick for its steps. */
export const ordinaryDesign = ({ connection: { exportLimitMw } }: Scenario): Design => ({
  pvMw: 1.5 * exportLimitMw,
  batteryMw: exportLimitMw,
  batteryMwh: 1.5 * exportLimitMw,
});

/** Sizes lie on a grid of about a thousandth of the connection. */
export const gridDecimals = ({ connection }: Scenario): number =>
  Math.max(0, 3 - Math.floor(Math.log10(connection.exportLimitMw)));

export function buildable(design: Design, scenario: Scenario): Design {
  const limits = sizingLimits(scenario);
  return designFrom((part) =>
    Math.min(limits[part], Number(Math.max(design[part], 0).toFixed(gridDecimals(scenario)))),
  );
}
