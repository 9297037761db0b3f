import type { Plant } from '../../plant/plant.js';
import type { Allocation, Decision, Dispatch, Outcome } from '../interval.js';
import { availablePvMw, chargeableMwh, downMarginMw, upMarginMw } from './margins.js';

const { min, max } = Math;

/**
 * The largest charge c that still backs regulation down while the plant meets its bid. PV then runs at
 * bid + c, so the battery backs down − bid − c, and needs c·Δt + (down − bid − c)·H_dn ≤ E↓.
 */
export function chargeRoomMw(plant: Plant, soc: number, bids: Allocation): number {
  const roomMwh = chargeableMwh(plant, soc);
  const heldHours = plant.scenario.market.regDownDurationHours;
  const besideDownMw =
    plant.stepHours > heldHours
      ? (roomMwh - (bids.regDownMw - bids.energyMw) * heldHours) / (plant.stepHours - heldHours)
      : Infinity;
  return max(bids.chargeMarginMw, min(plant.design.batteryMw, roomMwh / plant.stepHours, besideDownMw));
}

/** A hybrid's battery answers the gap between PV and the bid. Positive for a discharge. */
function hybridBatteryMw(
  plant: Plant,
  { soc, action }: Decision,
  bids: Allocation,
  pvForEnergyMw: number,
): number {
  const surplusMw = pvForEnergyMw - bids.energyMw;
  if (surplusMw < 0) return min(action.imbalance * -surplusMw, bids.dischargeMarginMw);

  // PV must keep running to back regulation down, and an import has nowhere else to go.
  const neededMw = bids.downFromPvMw - bids.energyMw;
  const chargeMw = min(
    max(action.imbalance * surplusMw, neededMw),
    surplusMw,
    chargeRoomMw(plant, soc, bids),
  );
  const swappableMw = max(0, min(bids.dischargeMarginMw + chargeMw, chargeMw - neededMw));
  return action.swap * swappableMw - chargeMw;
}

/** A co-located battery follows its own part of the bid. Positive for a discharge. */
function coLocatedBatteryMw(
  plant: Plant,
  decision: Decision,
  bids: Allocation,
  pvForEnergyMw: number,
): number {
  const pvBidMw = availablePvMw(plant, decision.pvForecast) - bids.upFromPvMw;
  // It cannot charge on sunshine that never came by drawing more than the connection allows.
  const suppliedMw = pvForEnergyMw + plant.scenario.connection.importLimitMw;
  return min(max(bids.energyMw - pvBidMw, -bids.chargeMarginMw, -suppliedMw), bids.dischargeMarginMw);
}

export function dispatchPhysical(
  plant: Plant,
  decision: Decision,
  bids: Allocation,
  outcome: Outcome,
): Dispatch {
  const { connection, market, coupling } = plant.scenario;
  const { soc } = decision;
  const hours = outcome.activationHours;
  const availableMw = availablePvMw(plant, outcome.pv);
  const pvForEnergyMw = max(availableMw - bids.upFromPvMw, 0);

  const batteryMw =
    coupling === 'hybrid'
      ? hybridBatteryMw(plant, decision, bids, pvForEnergyMw)
      : coLocatedBatteryMw(plant, decision, bids, pvForEnergyMw);
  const chargeMw = max(-batteryMw, 0);
  const dischargeMw = max(batteryMw, 0);

  const surplusPays = outcome.prices.energy > 0 && market.imbalancePenaltyFactor < 1;
  const targetMw = surplusPays ? connection.exportLimitMw - bids.reserveMw - bids.regUpMw : bids.energyMw;
  const pvMw = min(pvForEnergyMw, max(targetMw - batteryMw, 0));
  const poiMw = pvMw + batteryMw;

  const sparePvMw = availableMw - pvMw;
  const upMw = min(bids.regUpMw, sparePvMw + upMarginMw(plant, soc, bids.reserveMw, dischargeMw));
  const downMw = max(
    0,
    min(bids.regDownMw, poiMw + connection.importLimitMw, pvMw + downMarginMw(plant, soc, chargeMw)),
  );

  const owedMwh = max(downMw - pvMw, 0) * hours.regDown;
  const roomMwh =
    min(chargeableMwh(plant, soc), plant.design.batteryMw * plant.stepHours) - chargeMw * plant.stepHours;
  const optionalMwh = coupling === 'hybrid' ? max(0, min(downMw * hours.regDown, roomMwh) - owedMwh) : 0;

  return {
    pvMw,
    chargeMw,
    dischargeMw,
    poiMw,
    undeliveredUpMw: bids.regUpMw - upMw,
    undeliveredDownMw: bids.regDownMw - downMw,
    activationChargeMwh: owedMwh + decision.action.absorb * optionalMwh,
    activationDischargeMwh: bids.reserveMw * hours.reserve + max(upMw - sparePvMw, 0) * hours.regUp,
  };
}
