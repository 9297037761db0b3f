import { mwAt } from '../../core/market/offer-curve.js';
import { realTimePriceOf, type OfferPoint } from '../../core/market/trading.js';
import { range } from '../../core/math/lists.js';
import { whole } from '../../core/results/figures.js';
import type { ChartAxis } from '../html/chart-spec.js';
import { chart, steadilyRounded } from '../html/elements.js';
import type { Html } from '../html/markup.js';
import { clockOf, priceAxis, priceTitle } from './axes.js';
import { balanceMw, type DayInterval, type TradingDay } from './telling-day.js';

const CURVES_SHOWN = 4;
const HEIGHT_PX = 290;
/** A straight piece of a curve bends on an uneven scale, so it is drawn in this many. */
const PIECES = 12;
/** The axis runs this far above an interval's prices, to show what a dearer one would have called for. */
const HEADROOM = 2.5;

const priceOf = ({ outcome }: DayInterval): number => realTimePriceOf(outcome);

/** The intervals whose curves are shown, in order of time, each with the reason for it. */
function tellingIntervals({ intervals }: TradingDay): [DayInterval, string][] {
  const ranked = (valueOf: (interval: DayInterval) => number): DayInterval[] =>
    intervals.toSorted((a, b) => steadilyRounded(valueOf(a)) - steadilyRounded(valueOf(b)));
  const [byPrice, byBalance] = [ranked(priceOf), ranked(balanceMw)];
  const atShare = (share: number): DayInterval => byPrice[Math.round(share * (byPrice.length - 1))];
  const [shortest, longest] = [byBalance[0], byBalance[byBalance.length - 1]];
  const candidates: [DayInterval | false, string][] = [
    [atShare(1), "the day's highest price"],
    [atShare(0), "the day's lowest price"],
    [steadilyRounded(balanceMw(longest)) > 0 && longest, 'furthest above its commitment'],
    [steadilyRounded(balanceMw(shortest)) < 0 && shortest, 'furthest below its commitment'],
    [atShare(0.5), 'a middling price'],
    [atShare(0.75), 'a higher price'],
  ];
  const chosen = new Map<DayInterval, string>();
  for (const [interval, reason] of candidates)
    if (interval && !chosen.has(interval) && chosen.size < CURVES_SHOWN) chosen.set(interval, reason);
  return [...chosen].sort(([a], [b]) => intervals.indexOf(a) - intervals.indexOf(b));
}

/** The curve from the foot of the axis to its top: cut where it runs beyond them, and flat beyond its own ends. */
export function curveWithin(
  points: readonly OfferPoint[],
  { min = 0, max = 0, isCompressed }: ChartAxis,
): OfferPoint[] {
  const at = (usdPerMwh: number): OfferPoint => ({ usdPerMwh, mw: mwAt(points, usdPerMwh) });
  const corners = [
    at(min),
    ...points.filter(({ usdPerMwh }) => usdPerMwh > min && usdPerMwh <= max),
    at(max),
  ];
  return corners.flatMap((to, index) => {
    const from = corners[index - 1] ?? to;
    if (!isCompressed || steadilyRounded(to.mw - from.mw) === 0) return [to];
    // The pieces are shortest near $0, where the scale bends most.
    const [start, end] = [from, to].map(({ usdPerMwh }) => Math.asinh(usdPerMwh));
    const between = range(PIECES - 1, 1).map((piece) => Math.sinh(start + ((end - start) * piece) / PIECES));
    return end > start ? [...between.map(at), to] : [to];
  });
}

/** The word joiner keeps a line from breaking between the sign and the amount. */
const priceText = (usdPerMwh: number): string =>
  `${usdPerMwh < 0 ? '−\u2060' : ''}$${Math.abs(usdPerMwh) < 100 ? Math.abs(usdPerMwh).toFixed(2) : whole(Math.abs(usdPerMwh))}`;

const mwText = (mw: number): string => `${String(steadilyRounded(mw)).replace('-', '−')} MW`;

/** What the axis cuts off: where the curve stops rising above it, and where it starts to below it. */
function beyondAxis(points: readonly OfferPoint[], { min = 0, max = 0 }: ChartAxis): string {
  const isLevelWith = (end: OfferPoint) => (point: OfferPoint) => steadilyRounded(point.mw - end.mw) === 0;
  const top = points.find(isLevelWith(points[points.length - 1])) as OfferPoint;
  const foot = points.findLast(isLevelWith(points[0])) as OfferPoint;
  const ends = isLevelWith(top)(foot) ? [] : [foot.usdPerMwh < min && foot, top.usdPerMwh > max && top];
  const cut = ends.flatMap((end) => (end ? [`${mwText(end.mw)} at ${priceText(end.usdPerMwh)}`] : []));
  return cut.length === 0 ? '' : ` Off the chart it reaches ${cut.join(' and ')}.`;
}

/** Several of a day's offer curves, each with the point where it cleared. They share an axis of power, but not of price. */
export function offerCharts(day: TradingDay): Html[] {
  const shown = tellingIntervals(day);
  const mw = shown
    .flatMap(([{ offer, commitment }]) => [0, commitment.energyMw, ...offer.map((point) => point.mw)])
    .map(steadilyRounded);
  const marginMw = 0.03 * (Math.max(...mw) - Math.min(...mw) || 1);
  const xAxis = { least: Math.min(...mw) - marginMw, most: Math.max(...mw) + marginMw };
  const placed = ({ mw: x, usdPerMwh: y }: OfferPoint): { x: number; y: number } => ({
    x: steadilyRounded(x),
    y: steadilyRounded(y),
  });
  /** Where the clock goes back, only the offset tells two intervals apart. */
  const timeOf = ({ timestamp }: DayInterval): string =>
    day.intervals.filter((each) => clockOf(each.timestamp) === clockOf(timestamp)).length > 1
      ? `${clockOf(timestamp)} (UTC${timestamp.slice(-6)})`
      : clockOf(timestamp);

  return shown.map(([interval, reason]) => {
    const { offer, bids, commitment, outcome } = interval;
    const cleared = { usdPerMwh: priceOf(interval), mw: bids.energyMw };
    const sold = { usdPerMwh: outcome.prices.energy, mw: commitment.energyMw };
    const prices = [cleared.usdPerMwh, sold.usdPerMwh];
    // It starts below $0, where the array is curtailed.
    const yAxis = priceAxis([-1, ...prices.map((price) => HEADROOM * price)]);
    return chart(
      `${timeOf(interval)}, ${reason}: ${mwText(cleared.mw)} at ${priceText(cleared.usdPerMwh)}.${beyondAxis(offer, yAxis)}`,
      {
        kind: 'line',
        xTitle: 'Power (MW)',
        yTitle: priceTitle(yAxis),
        xAxis,
        yAxis,
        series: [
          { label: 'Cleared', look: 'dot', colour: 0, values: [placed(cleared)] },
          { label: 'Day-ahead', look: 'ring', colour: 1, values: [placed(sold)] },
          { label: 'Offer', look: 'solid', colour: 4, values: curveWithin(offer, yAxis).map(placed) },
        ],
      },
      HEIGHT_PX,
    );
  });
}
