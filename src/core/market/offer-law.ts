import { isEmpty } from '../math/inequalities.js';
import type { Plant } from '../plant/plant.js';
import { checking, powerSlackOf, type Clause } from './clause.js';
import type { AuditedInterval } from './audited-interval.js';
import { lawfulPoiAt, unbackedClause } from './lawful-run.js';
import { MOST_OFFER_POINTS, type OfferPoint } from './trading.js';

/** The clauses that a curve's points break by themselves. */
export function offerShapeClauses(points: readonly OfferPoint[], tolerance: number): Clause[] {
  const atMost = checking('≤', { MW: tolerance, '$/MWh': tolerance });
  const clauses = [
    atMost('1 ≤ the number of points', 1, points.length, 'points'),
    atMost(`the number of points ≤ ${MOST_OFFER_POINTS}`, points.length, MOST_OFFER_POINTS, 'points'),
  ];
  // The last point is set beside itself, which fails unless it is a number.
  points.forEach(({ usdPerMwh, mw }, index) => {
    const next = points[Math.min(index + 1, points.length - 1)];
    clauses.push(
      atMost("a point's price ≤ the next point's", usdPerMwh, next.usdPerMwh, '$/MWh'),
      atMost("a point's MW ≤ the next point's", mw, next.mw),
    );
  });
  return clauses.filter((clause) => clause !== undefined);
}

/** The MW on the line from the point before `index` to the point at it. The curve is flat beyond its ends. */
function mwBefore(points: readonly OfferPoint[], index: number, usdPerMwh: number): number {
  if (index <= 0) return points[index === 0 ? 0 : points.length - 1].mw;
  const [from, to] = [points[index - 1], points[index]];
  const along = (usdPerMwh - from.usdPerMwh) / (to.usdPerMwh - from.usdPerMwh);
  return (1 - along) * from.mw + along * to.mw;
}

/** The clauses of the offer law that an interval breaks. A curve that is out of shape is not read at all. */
export function offerClauses(plant: Plant, interval: AuditedInterval, tolerance: number): Clause[] {
  const { offer: points = [], bids, dispatch, decision, outcome } = interval;
  const misshapen = offerShapeClauses(points, tolerance);
  if (misshapen.length > 0) return misshapen;

  const { design, scenario, stepHours } = plant;
  const slack = powerSlackOf(plant, tolerance);
  const atMost = checking('≤', { MW: slack });
  const services = {
    reserveMw: bids.reserveMw - (dispatch.undeliveredReserveMw ?? 0),
    regUpMw: bids.regUpMw - dispatch.undeliveredUpMw,
    regDownMw: bids.regDownMw - dispatch.undeliveredDownMw,
  };
  const lawful = lawfulPoiAt(
    { plant, hours: stepHours, pv: decision.pvForecast ?? NaN, services, slack },
    (decision.soc - scenario.battery.minSoc) * design.batteryMwh,
  );
  const feasibility = isEmpty(lawful)
    ? [unbackedClause('delivered services that the forecast cannot back', services)]
    : [
        atMost('the least that is feasible on the forecast ≤ the lowest point', lawful.low, points[0].mw),
        atMost(
          'the highest point ≤ the most that is feasible on the forecast',
          points[points.length - 1].mw,
          lawful.high,
        ),
      ];

  // The curve is read a little to each side of the price, which also takes in the whole of a rise at that very price.
  const price = outcome.energyRt ?? NaN;
  const error = tolerance * (1 + scenario.priceScale.energy);
  const [below, above] = [price - error, price + error];
  const lowMw = mwBefore(
    points,
    points.findIndex(({ usdPerMwh }) => usdPerMwh >= below),
    below,
  );
  const highMw = mwBefore(
    points,
    points.findIndex(({ usdPerMwh }) => usdPerMwh > above),
    above,
  );
  const nearestMw = Math.min(Math.max(bids.energyMw, lowMw), highMw);
  return [
    ...feasibility,
    checking('=', { MW: slack })('instruction = the curve at the real-time price', bids.energyMw, nearestMw),
  ].filter((clause) => clause !== undefined);
}
