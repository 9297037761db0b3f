import type { TradedInterval } from '../market/trading.js';
import type { Plant } from '../plant/plant.js';

export const SERVICES = ['reserve', 'regUp', 'regDown'] as const;
export type Service = (typeof SERVICES)[number];

/** One service's commitments, and the cost of the part that was not delivered. */
export interface ServiceTotals {
  readonly committedMwHours: number;
  readonly undeliveredMwHours: number;
  readonly lostPayUsd: number;
  readonly penaltyUsd: number;
}

/** What a plant committed a day ahead over some hours of the two-settlement market. */
export interface TradingTotals extends Readonly<Record<Service, ServiceTotals>> {
  /** λ_da · q · Δt. The rest of the energy money is the real-time balance. */
  readonly dayAheadEnergyUsd: number;
}

const NO_SERVICE: ServiceTotals = {
  committedMwHours: 0,
  undeliveredMwHours: 0,
  lostPayUsd: 0,
  penaltyUsd: 0,
};

const NO_TRADING: TradingTotals = {
  dayAheadEnergyUsd: 0,
  reserve: NO_SERVICE,
  regUp: NO_SERVICE,
  regDown: NO_SERVICE,
};

const addService = (a: ServiceTotals, b: ServiceTotals): ServiceTotals => ({
  committedMwHours: a.committedMwHours + b.committedMwHours,
  undeliveredMwHours: a.undeliveredMwHours + b.undeliveredMwHours,
  lostPayUsd: a.lostPayUsd + b.lostPayUsd,
  penaltyUsd: a.penaltyUsd + b.penaltyUsd,
});

export const allServicesOf = (totals: TradingTotals): ServiceTotals =>
  SERVICES.map((service) => totals[service]).reduce(addService);

/** The dollars are those of the physical rules, whatever rules were played. */
export function withTrading(
  sum: TradingTotals | undefined,
  { scenario, stepHours }: Plant,
  { commitment, dispatch, outcome: { prices } }: TradedInterval,
): TradingTotals {
  const before = sum ?? NO_TRADING;
  const added = (service: Service, committedMw: number, undeliveredMw: number): ServiceTotals => {
    const lostPayUsd = prices[service] * undeliveredMw * stepHours;
    return addService(before[service], {
      committedMwHours: committedMw * stepHours,
      undeliveredMwHours: undeliveredMw * stepHours,
      lostPayUsd,
      penaltyUsd: scenario.market.undeliveredPenaltyFactor * Math.abs(lostPayUsd),
    });
  };
  return {
    dayAheadEnergyUsd: before.dayAheadEnergyUsd + prices.energy * commitment.energyMw * stepHours,
    reserve: added('reserve', commitment.reserveMw, dispatch.undeliveredReserveMw ?? 0),
    regUp: added('regUp', commitment.regUpMw, dispatch.undeliveredUpMw),
    regDown: added('regDown', commitment.regDownMw, dispatch.undeliveredDownMw),
  };
}
