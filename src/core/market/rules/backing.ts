// Real time in the two-settlement market: services come first, and energy has what is left.
import type { Plant } from '../../plant/plant.js';
import type { ServiceAmounts } from '../trading.js';
import * as margins from './margins.js';

const { min, max } = Math;

/** What reserve and regulation up leave for energy and regulation down. */
export interface RoomBelowUp {
  readonly upFromPvMw: number;
  readonly dischargeMarginMw: number;
  /** Forecast PV that is not held back for regulation up. */
  readonly freePvMw: number;
  readonly highestMw: number;
  /** The most regulation down that cutting PV may back. */
  readonly pvDownMw: number;
}

export function roomBelowUp(
  plant: Plant,
  soc: number,
  pvForecast: number,
  reserveMw: number,
  regUpMw: number,
): RoomBelowUp {
  const upFromPvMw = max(regUpMw - margins.upMarginMw(plant, soc, reserveMw, 0), 0);
  const dischargeMarginMw = margins.dischargeMarginMw(plant, soc, reserveMw, regUpMw - upFromPvMw);
  const headroomMw = plant.scenario.connection.exportLimitMw - reserveMw - regUpMw;
  const freePvMw = margins.availablePvMw(plant, pvForecast) - upFromPvMw;
  return {
    upFromPvMw,
    dischargeMarginMw,
    freePvMw,
    highestMw: min(headroomMw, freePvMw + dischargeMarginMw),
    pvDownMw: max(0, min(margins.reliablePvMw(plant, pvForecast) - upFromPvMw, headroomMw)),
  };
}

/** As much of each committed service as the plant can back, in the paper's order. */
export function backedServices(
  plant: Plant,
  soc: number,
  pvForecast: number,
  committed: ServiceAmounts,
): ServiceAmounts {
  const { exportLimitMw, importLimitMw } = plant.scenario.connection;
  const reserveMw = min(committed.reserveMw, exportLimitMw, margins.reserveMarginMw(plant, soc));
  const regUpMw = min(
    committed.regUpMw,
    exportLimitMw - reserveMw,
    margins.upMarginMw(plant, soc, reserveMw, 0) + margins.reliablePvMw(plant, pvForecast),
  );
  const { highestMw, pvDownMw } = roomBelowUp(plant, soc, pvForecast, reserveMw, regUpMw);
  const regDownMw = max(
    0,
    min(committed.regDownMw, highestMw + importLimitMw, margins.downMarginMw(plant, soc, 0) + pvDownMw),
  );
  return { reserveMw, regUpMw, regDownMw };
}

/** Power at the connection that keeps the services backed on the forecast. */
export interface OfferRange {
  /** The array is curtailed, and the battery charges all that it can. */
  readonly lowestMw: number;
  /** The battery charges all that it can beside the whole array. */
  readonly chargingMw: number;
  /** The battery rests, and the array runs only to back regulation down. */
  readonly curtailedMw: number;
  /** The battery rests beside the whole array. */
  readonly restingMw: number;
  readonly highestMw: number;
}

export function offerRange(
  plant: Plant,
  soc: number,
  pvForecast: number,
  backed: ServiceAmounts,
): OfferRange {
  const { reserveMw, regUpMw, regDownMw } = backed;
  const { freePvMw, highestMw, pvDownMw } = roomBelowUp(plant, soc, pvForecast, reserveMw, regUpMw);
  const chargingBeside = (pvMw: number): number =>
    pvMw - margins.chargeMarginMw(plant, soc, max(regDownMw - pvMw, 0));
  // The battery or the array can back regulation down. Which lets the plant go lower depends on the step.
  const leastPvMw = max(regDownMw - margins.downMarginMw(plant, soc, 0), 0);
  const lowestMw = min(
    highestMw,
    max(
      regDownMw - plant.scenario.connection.importLimitMw,
      min(chargingBeside(leastPvMw), chargingBeside(min(regDownMw, pvDownMw))),
    ),
  );
  const within = (mw: number): number => min(max(mw, lowestMw), highestMw);
  return {
    lowestMw,
    chargingMw: within(chargingBeside(freePvMw)),
    curtailedMw: within(leastPvMw),
    restingMw: within(freePvMw),
    highestMw,
  };
}
