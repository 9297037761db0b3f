import { sumOver } from '../math/lists.js';
import { quantileOf } from '../math/statistics.js';

/** A real-time price this far above the day-ahead price is a spike. */
export const SPIKE_USD_PER_MWH = 100;

/** How real-time prices differ from day-ahead ones. The spread is real-time less day-ahead, in $/MWh. */
export interface RealTimeSpread {
  readonly meanSpread: number;
  readonly medianSpread: number;
  readonly meanAbsoluteSpread: number;
  readonly spikeHours: number;
  readonly negativePriceHours: number;
  /** The share of rows whose two prices are equal, as where a gap was filled from the day-ahead price. */
  readonly copiedShare: number;
}

export function realTimeSpreadOf(
  dayAhead: Float64Array,
  realTime: Float64Array,
  stepMinutes: number,
): RealTimeSpread {
  const spreads = Array.from(realTime, (price, row) => price - dayAhead[row]);
  const hoursIn = ({ length }: ArrayLike<number>): number => (length * stepMinutes) / 60;
  return {
    meanSpread: sumOver(spreads, (spread) => spread) / spreads.length,
    medianSpread: quantileOf(spreads, 0.5),
    meanAbsoluteSpread: sumOver(spreads, Math.abs) / spreads.length,
    spikeHours: hoursIn(spreads.filter((spread) => spread > SPIKE_USD_PER_MWH)),
    negativePriceHours: hoursIn(realTime.filter((price) => price < 0)),
    copiedShare: spreads.filter((spread) => spread === 0).length / spreads.length,
  };
}
