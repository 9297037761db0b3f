// Puts an instruction in the terms that a rule set's `dispatch` takes: an allocation, and the battery's part in it.
import type { Plant } from '../../plant/plant.js';
import type { Allocation } from '../interval.js';
import type { RealTimeBid } from '../trading.js';
import { roomBelowUp } from './backing.js';
import { chargeableMwh, chargeMarginMw } from './margins.js';
import { chargeRoomMw } from './physical-dispatch.js';

const { min, max } = Math;

/** Less than this is rounding error, and no share can be taken of it. */
const LEAST_SURPLUS_MW = 1e-9;

/**
 * The least charge with which the plant can meet an instruction. An import has nowhere else to go. On a short step,
 * charging also lets more PV run, which backs regulation down when the battery is nearly full.
 */
function leastChargeMw(plant: Plant, soc: number, regDownMw: number, instructionMw: number): number {
  const heldHours = plant.scenario.market.regDownDurationHours;
  const lackingMwh = (regDownMw - instructionMw) * heldHours - chargeableMwh(plant, soc);
  const forDownMw = plant.stepHours < heldHours ? lackingMwh / (heldHours - plant.stepHours) : 0;
  return max(-instructionMw, min(forDownMw, regDownMw - instructionMw), 0);
}

/** The battery makes up any shortfall. It takes a surplus that the curve asked it to, and its share of any other. */
export function followInstruction(
  plant: Plant,
  soc: number,
  { pvForecast, offer, action }: RealTimeBid,
  instructionMw: number,
  usdPerMwh: number,
): { readonly allocation: Allocation; readonly imbalance: number } {
  const { reserveMw, regUpMw, regDownMw } = offer;
  const room = roomBelowUp(plant, soc, pvForecast, reserveMw, regUpMw);
  const neededMw = leastChargeMw(plant, soc, regDownMw, instructionMw);
  const downFromPvMw = min(regDownMw, room.pvDownMw, instructionMw + neededMw);
  const allocation = {
    energyMw: instructionMw,
    reserveMw,
    regUpMw,
    regDownMw,
    upFromPvMw: room.upFromPvMw,
    downFromPvMw,
    dischargeMarginMw: room.dischargeMarginMw,
    chargeMarginMw: chargeMarginMw(plant, soc, regDownMw - downFromPvMw),
  };

  // Below $0 the plant lowers its output by curtailing. Above, only by charging.
  const askedMw = usdPerMwh < 0 ? 0 : max(min(room.freePvMw, room.highestMw) - instructionMw, 0);
  const surplusMw = max(room.freePvMw - instructionMw, 0);
  const wantedMw = askedMw + action.store * (surplusMw - askedMw);
  const imbalance = surplusMw > LEAST_SURPLUS_MW ? wantedMw / surplusMw : 1;
  if (plant.scenario.coupling === 'hybrid') return { allocation, imbalance };

  // A co-located battery takes all of a surplus that its margin allows, so the margin is its own instruction.
  const ownMw = max(min(wantedMw, chargeRoomMw(plant, soc, allocation)), neededMw);
  return { allocation: { ...allocation, chargeMarginMw: ownMw }, imbalance };
}
