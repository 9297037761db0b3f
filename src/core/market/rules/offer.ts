import type { Plant } from '../../plant/plant.js';
import { mwAt, withoutRoundingDips, withOfferPoint } from '../offer-curve.js';
import {
  MOST_BATTERY_POINTS,
  type BatteryPoint,
  type Offer,
  type OfferDecision,
  type OfferPoint,
} from '../trading.js';
import { backedServices, offerRange } from './backing.js';

const { min, max } = Math;

/** The array is curtailed at this price and below, and runs in full from $0. */
const CURTAILING_USD_PER_MWH = -0.01;

/** Backs the services, and spreads the battery's curve over the power that they leave. */
function offerOfShares(plant: Plant, { soc, pvForecast, commitment, batteryCurve }: OfferDecision): Offer {
  const backed = backedServices(plant, soc, pvForecast, commitment);
  const { lowestMw, chargingMw, curtailedMw, restingMw, highestMw } = offerRange(
    plant,
    soc,
    pvForecast,
    backed,
  );
  const pointAt = (usdPerMwh: number, share: number): OfferPoint => {
    const curtailed = curtailedMw + min(share, 0) * (curtailedMw - lowestMw);
    const running =
      restingMw + min(share, 0) * (restingMw - chargingMw) + max(share, 0) * (highestMw - restingMw);
    const highMw = max(running, curtailed);
    const curtailedShare = min(usdPerMwh * (1 / CURTAILING_USD_PER_MWH), 1);
    return {
      usdPerMwh,
      mw: usdPerMwh < 0 ? curtailed + (1 - curtailedShare) * (highMw - curtailed) : highMw,
    };
  };
  const shares = batteryCurve.map(({ usdPerMwh, share }) => ({ usdPerMwh, mw: share }));
  const points = [CURTAILING_USD_PER_MWH, 0].reduce(
    (curve, usdPerMwh) => withOfferPoint(curve, pointAt(usdPerMwh, mwAt(shares, usdPerMwh))),
    withoutRoundingDips(batteryCurve.map(({ usdPerMwh, share }) => pointAt(usdPerMwh, share))),
  );
  return { reserveMw: backed.reserveMw, regUpMw: backed.regUpMw, regDownMw: backed.regDownMw, points };
}

/** For a policy that thinks in MW: its own points, each moved into the range that the services leave. */
export function offerOfPoints(
  plant: Plant,
  { soc, pvForecast, commitment }: Omit<OfferDecision, 'batteryCurve'>,
  points: readonly OfferPoint[],
): Offer {
  const backed = backedServices(plant, soc, pvForecast, commitment);
  const { lowestMw, highestMw } = offerRange(plant, soc, pvForecast, backed);
  return {
    ...backed,
    points: points.map(({ usdPerMwh, mw }) => ({ usdPerMwh, mw: min(max(mw, lowestMw), highestMw) })),
  };
}

export function offerPhysical(plant: Plant, decision: OfferDecision): Offer {
  return decision.points === undefined
    ? offerOfShares(plant, decision)
    : offerOfPoints(plant, decision, decision.points);
}

/** The battery's part in points that are given in MW. It leaves out curtailing, and any points beyond eight. */
export function batteryCurveLike(
  plant: Plant,
  { soc, pvForecast, commitment }: Omit<OfferDecision, 'batteryCurve'>,
  points: readonly OfferPoint[],
): BatteryPoint[] {
  const backed = backedServices(plant, soc, pvForecast, commitment);
  const { chargingMw, restingMw, highestMw } = offerRange(plant, soc, pvForecast, backed);
  return points.slice(-MOST_BATTERY_POINTS).map(({ usdPerMwh, mw }) => {
    const freeMw = mw < restingMw ? restingMw - chargingMw : highestMw - restingMw;
    return { usdPerMwh, share: freeMw > 0 ? min(max((mw - restingMw) / freeMw, -1), 1) : 0 };
  });
}
