import type { Plant } from '../../plant/plant.js';
import type { Allocation, Decision, Dispatch, Outcome } from '../interval.js';
import { availablePvMw, chargeableMwh } from './margins.js';

const { min, max } = Math;

interface PowerFlows {
  readonly pvMw: number;
  /** Positive for a discharge. */
  readonly batteryMw: number;
  readonly poiMw: number;
  readonly activationChargeMwh: number;
}

/** Section 4.2.3. */
function hybridFlows(
  plant: Plant,
  { soc, action }: Decision,
  bids: Allocation,
  outcome: Outcome,
): PowerFlows {
  const { connection, market } = plant.scenario;
  const availableMw = availablePvMw(plant, outcome.pv);
  const pvForEnergyMw = availableMw - bids.upFromPvMw;
  const surplusMw = pvForEnergyMw - bids.energyMw;
  const roomMwh = chargeableMwh(plant, soc);

  // B̂^chg takes its power limit from the planned share of regulation down, and its energy limit from the actual one.
  const heldMwh = max(bids.regDownMw - pvForEnergyMw, 0) * market.regDownDurationHours;
  const plannedDownMw = bids.regDownMw - bids.downFromPvMw;
  const roomMw = max(0, min(plant.design.batteryMw - plannedDownMw, (roomMwh - heldMwh) / plant.stepHours));

  const chargeMw = surplusMw < 0 ? 0 : min(action.imbalance * surplusMw, roomMw);
  const dischargeMw = surplusMw < 0 ? min(action.imbalance * -surplusMw, bids.dischargeMarginMw) : 0;
  const curtailedMw = surplusMw < 0 ? 0 : max(availableMw - chargeMw - connection.exportLimitMw, 0);
  const pvMw = pvForEnergyMw - curtailedMw;
  return {
    pvMw,
    batteryMw: dischargeMw - chargeMw,
    poiMw: pvMw + dischargeMw - chargeMw,
    activationChargeMwh: max(
      0,
      min(bids.regDownMw * outcome.activationHours.regDown, roomMwh - chargeMw * plant.stepHours),
    ),
  };
}

/** The appendix. The array bids its whole forecast, though its inverter cannot pass it. */
function coLocatedFlows(
  plant: Plant,
  { pvForecast }: Decision,
  bids: Allocation,
  outcome: Outcome,
): PowerFlows {
  const availableMw = availablePvMw(plant, outcome.pv);
  const pvBidMw = plant.design.pvMw * pvForecast - bids.upFromPvMw;
  return {
    pvMw: availableMw - bids.upFromPvMw,
    batteryMw: min(max(bids.energyMw - pvBidMw, -bids.chargeMarginMw), bids.dischargeMarginMw),
    poiMw: bids.energyMw + availableMw - availablePvMw(plant, pvForecast),
    activationChargeMwh: (bids.regDownMw - bids.downFromPvMw) * outcome.activationHours.regDown,
  };
}

export function dispatchPublished(
  plant: Plant,
  decision: Decision,
  bids: Allocation,
  outcome: Outcome,
): Dispatch {
  const flows = (plant.scenario.coupling === 'hybrid' ? hybridFlows : coLocatedFlows)(
    plant,
    decision,
    bids,
    outcome,
  );
  const hours = outcome.activationHours;
  return {
    pvMw: flows.pvMw,
    chargeMw: max(-flows.batteryMw, 0),
    dischargeMw: max(flows.batteryMw, 0),
    poiMw: flows.poiMw,
    undeliveredUpMw: 0,
    undeliveredDownMw: 0,
    activationChargeMwh: flows.activationChargeMwh,
    activationDischargeMwh: bids.reserveMw * hours.reserve + (bids.regUpMw - bids.upFromPvMw) * hours.regUp,
  };
}
