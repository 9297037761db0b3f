import type { Plant } from '../../plant/plant.js';
import type { Dispatch } from '../interval.js';
import { chargedMwh, dischargedMwh } from './margins.js';

/** The next state of charge. It is never clamped: that would hide a dispatch that overfills the battery. */
export function nextSoc(plant: Plant, soc: number, dispatch: Dispatch): number {
  if (plant.design.batteryMwh === 0) return soc;
  const { chargeEfficiency, dischargeEfficiency } = plant.scenario.battery;
  const storedMwh =
    chargeEfficiency * chargedMwh(plant, dispatch) - dischargedMwh(plant, dispatch) / dischargeEfficiency;
  return soc + storedMwh / plant.design.batteryMwh;
}
