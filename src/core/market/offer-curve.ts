import type { OfferPoint } from './trading.js';

const { min, max } = Math;

/** The curve's MW at a price. Where it rises straight up, that is the top of the rise. */
export const mwAt = (points: readonly OfferPoint[], usdPerMwh: number): number =>
  points.reduce((below, to, index) => {
    const from = points[max(index - 1, 0)];
    if (usdPerMwh >= to.usdPerMwh) return to.mw;
    return usdPerMwh > from.usdPerMwh
      ? from.mw + ((to.mw - from.mw) * (usdPerMwh - from.usdPerMwh)) / (to.usdPerMwh - from.usdPerMwh)
      : below;
  }, points[0].mw);

/** Adds a point that lies in order with a curve's. Price and MW rise together, so each can be sorted alone. */
export const withOfferPoint = (points: readonly OfferPoint[], added: OfferPoint): OfferPoint[] =>
  [...points, added].map((point, index) => {
    const before = points[index - 1] ?? { usdPerMwh: -Infinity, mw: -Infinity };
    return {
      usdPerMwh: max(min(point.usdPerMwh, added.usdPerMwh), before.usdPerMwh),
      mw: max(min(point.mw, added.mw), before.mw),
    };
  });

const ROUNDING_MW = 1e-9;

/** Lifts a point that rounding left just below the one before it. A real fall is left for the offer law to report. */
export const withoutRoundingDips = (points: readonly OfferPoint[]): OfferPoint[] =>
  points.reduce<OfferPoint[]>((kept, { usdPerMwh, mw }, index) => {
    const beforeMw = index === 0 ? mw : kept[index - 1].mw;
    return [...kept, { usdPerMwh, mw: max(mw, min(beforeMw, mw + ROUNDING_MW)) }];
  }, []);
