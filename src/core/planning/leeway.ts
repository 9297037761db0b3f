// What a plant may do with its battery in one step of the two-settlement market, once its services are backed.
import type { ActivationHours } from '../market/interval.js';
import { backedServices, offerRange, roomBelowUp } from '../market/rules/backing.js';
import { chargeableMwh, chargeMarginMw } from '../market/rules/margins.js';
import type { ServiceAmounts } from '../market/trading.js';
import type { Plant } from '../plant/plant.js';

const { min, max } = Math;

/** All in MWh over the step, at the battery's terminals or at the connection. */
export interface Choices {
  /** Sent out if the battery is left to the services. */
  readonly restingMwh: number;
  /** What the services put into the battery and take from it, whatever the plant chooses. */
  readonly forcedInMwh: number;
  readonly forcedOutMwh: number;
  /** Can be stored at no cost: sunshine that is clipped or curtailed, and regulation down that the array backs. */
  readonly freeMwh: number;
  readonly buyMwh: number;
  readonly sellMwh: number;
  /** Can be discharged in place of sunshine, for nothing, to make room. */
  readonly swapMwh: number;
}

export interface Leeway {
  readonly backed: ServiceAmounts;
  /** Sent out by activations, less what they take. */
  readonly activationMwh: number;
  /** At a price of $0 or more, and below it. */
  readonly running: Choices;
  readonly curtailed: Choices;
}

/** It takes the forecast to come true, and services to be called for `called`. */
export function leewayOf(
  plant: Plant,
  called: ActivationHours,
  soc: number,
  pv: number,
  committed: ServiceAmounts,
): Leeway {
  const { stepHours, design, scenario } = plant;
  const backed = backedServices(plant, soc, pv, committed);
  const { reserveMw, regUpMw, regDownMw } = backed;
  const range = offerRange(plant, soc, pv, backed);
  const { freePvMw, upFromPvMw, dischargeMarginMw } = roomBelowUp(plant, soc, pv, reserveMw, regUpMw);
  const isHybrid = scenario.coupling === 'hybrid';
  const roomMwh = min(chargeableMwh(plant, soc), design.batteryMw * stepHours);
  const chargeMw = chargeMarginMw(plant, soc, max(regDownMw - freePvMw, 0));

  const choicesAt = (restingMw: number, lowestMw: number, highestMw: number): Choices => {
    const pvMw = min(freePvMw, max(restingMw, 0));
    const spareMw = freePvMw - pvMw;
    const spareUpMw = min(spareMw, regUpMw - upFromPvMw);
    const owedMwh = max(regDownMw - pvMw, 0) * called.regDown;
    const buyMwh = (restingMw - lowestMw) * stepHours;
    // Sunshine that is stored no longer answers calls for regulation up.
    const sunshineMwh = min(spareMw * stepHours - spareUpMw * called.regUp, chargeMw * stepHours - buyMwh);
    const absorbedMwh = isHybrid ? regDownMw * called.regDown - owedMwh : 0;
    return {
      restingMwh: restingMw * stepHours,
      forcedInMwh: owedMwh + max(-restingMw, 0) * stepHours,
      forcedOutMwh:
        reserveMw * called.reserve +
        (regUpMw - upFromPvMw - spareUpMw) * called.regUp +
        max(restingMw - freePvMw, 0) * stepHours,
      freeMwh: max(
        0,
        min(max(sunshineMwh, 0) + absorbedMwh, roomMwh - owedMwh - buyMwh * Number(spareMw > 0)),
      ),
      buyMwh,
      sellMwh: (highestMw - restingMw) * stepHours,
      swapMwh: isHybrid && spareMw > 0 ? max(0, min(dischargeMarginMw, pvMw - regDownMw)) * stepHours : 0,
    };
  };
  return {
    backed,
    activationMwh: reserveMw * called.reserve + regUpMw * called.regUp - regDownMw * called.regDown,
    running: choicesAt(range.restingMw, range.chargingMw, range.highestMw),
    curtailed: choicesAt(range.curtailedMw, range.lowestMw, range.curtailedMw),
  };
}
