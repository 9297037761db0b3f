// A real-time offer from the value of stored energy: each slice of power is offered at the price where it breaks even.
import { MOST_BATTERY_POINTS, type BatteryPoint, type DispatchAction } from '../../market/trading.js';
import { range } from '../../math/lists.js';
import { bestMove, newMove, valueAt, type ChargeGrid, type Prospect } from '../../planning/charge-value.js';
import type { Leeway } from '../../planning/leeway.js';

const MOST_SLICES = 8;
/** Stands in for a range of no width, whose slope is still needed. */
const LEAST_MWH = 1e-6;

export interface OfferInputs {
  readonly grid: ChargeGrid;
  readonly prospect: Prospect;
  readonly leeway: Leeway;
  readonly storedMwh: number;
  /** The price in each band, and the band that is expected. */
  readonly usdPerMwh: Float64Array;
  readonly likelyBand: number;
}

/** The price that equals its own worth. A high price now foretells high prices, so the worth rises with it. */
function breakEvenUsd(usdPerMwh: Float64Array, worthIn: (band: number) => number): number {
  let gapBelow = 0;
  for (let band = 0; ; band++) {
    const worthUsd = worthIn(band);
    const gap = worthUsd - usdPerMwh[band];
    if (gap > 0 ? band === usdPerMwh.length - 1 : band === 0) return worthUsd;
    if (gap <= 0) return usdPerMwh[band] + ((usdPerMwh[band] - usdPerMwh[band - 1]) * gap) / (gapBelow - gap);
    gapBelow = gap;
  }
}

/** Drops the points that change the curve least. Prices far from the likely one count for less. */
function thinned(points: readonly BatteryPoint[], likelyUsd: number, widthUsd: number): BatteryPoint[] {
  const kept = points.map((point) => ({ point, x: Math.asinh((point.usdPerMwh - likelyUsd) / widthUsd), y: point.share }));
  while (kept.length > MOST_BATTERY_POINTS) {
    const areas = kept.slice(1, -1).map(({ x, y }, at) => {
      const [before, after] = [kept[at], kept[at + 2]];
      return Math.abs((x - before.x) * (after.y - before.y) - (y - before.y) * (after.x - before.x));
    });
    kept.splice(areas.indexOf(Math.min(...areas)) + 1, 1);
  }
  return kept.map(({ point }) => point);
}

export function batteryOffer(inputs: OfferInputs): { batteryCurve: BatteryPoint[]; action: DispatchAction } {
  const { grid, prospect, leeway, storedMwh, usdPerMwh, likelyBand } = inputs;
  const { chargeEfficiency, dischargeEfficiency, degradationUsdPerMwh: wear } = grid.plant.scenario.battery;
  const likelyUsd = usdPerMwh[likelyBand];
  const likely = likelyUsd < 0 ? leeway.curtailed : leeway.running;
  const move = newMove();
  bestMove(grid, prospect, leeway, storedMwh, likelyBand, likelyUsd, move);
  const forcedMwh = storedMwh + likely.forcedInMwh * chargeEfficiency - likely.forcedOutMwh / dischargeEfficiency;
  const restingMwh = forcedMwh + (likelyUsd < 0 ? 0 : move.freeMwh * chargeEfficiency);

  /** The points from `fromShare` to one above it, over which the battery ends `spanMwh` below `topMwh`. */
  const side = (fromShare: number, topMwh: number, spanMwh: number, priceOf: (usd: number) => number): BatteryPoint[] => {
    const slices = Math.min(MOST_SLICES, Math.max(1, Math.ceil(spanMwh / grid.cellMwh)));
    const sliceMwh = Math.max(spanMwh / slices, LEAST_MWH);
    const prices = range(slices).map((slice) => {
      const highMwh = Math.min(Math.max(topMwh - slice * sliceMwh, sliceMwh), grid.cellMwh * (grid.levels - 1));
      return breakEvenUsd(usdPerMwh, (band) =>
        priceOf((valueAt(grid, prospect.later, band, highMwh) - valueAt(grid, prospect.later, band, highMwh - sliceMwh)) / sliceMwh),
      );
    }).sort((a, b) => a - b);
    return [
      { usdPerMwh: prices[0], share: fromShare },
      ...prices.map((usd, slice) => ({ usdPerMwh: usd, share: fromShare + (slice + 0.5) / slices })),
      { usdPerMwh: prices[slices - 1], share: fromShare + 1 },
    ];
  };
  const buyMwh = likely.buyMwh * chargeEfficiency;
  const buying = side(-1, restingMwh + buyMwh, buyMwh, (usd) => usd * chargeEfficiency - wear);
  const selling = side(0, restingMwh, leeway.running.sellMwh / dischargeEfficiency, (usd) => usd / dischargeEfficiency + wear);
  // A side with no power to offer must not move the other's prices.
  const points = [...(buyMwh > LEAST_MWH ? buying : buying.map((point) => ({ ...point, usdPerMwh: Math.min(point.usdPerMwh, selling[0].usdPerMwh) }))), ...selling];
  let floorUsd = -Infinity;
  const rising = points.map(({ usdPerMwh: usd, share }) => ({ usdPerMwh: (floorUsd = Math.max(floorUsd, usd)), share }));

  const wantedMwh = (prospect.freeUpToMwh[likelyBand] - forcedMwh) / chargeEfficiency;
  const stored = Math.min(Math.max(wantedMwh / Math.max(likely.freeMwh, LEAST_MWH), 0), 1);
  const widthUsd = (usdPerMwh[usdPerMwh.length >> 1] - usdPerMwh[usdPerMwh.length >> 2]);
  return {
    batteryCurve: thinned(rising, likelyUsd, widthUsd),
    action: { store: stored, absorb: stored, swap: move.swappedMwh / Math.max(likely.swapMwh, LEAST_MWH) },
  };
}
