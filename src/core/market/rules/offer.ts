import type { Plant } from '../../plant/plant.js';
import { mwAt, withPoint } from '../offer-curve.js';
import type { Offer, OfferDecision, OfferPoint } from '../trading.js';
import { backedServices, offerRange } from './backing.js';

const { min, max } = Math;

/** The array is curtailed at this price and below, and runs in full from $0. */
const CURTAILING_USD_PER_MWH = -0.01;

/** Backs the services, and spreads the battery's curve over the power that they leave. */
export function offerPhysical(
  plant: Plant,
  { soc, pvForecast, commitment, batteryCurve }: OfferDecision,
): Offer {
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
    (curve, usdPerMwh) => withPoint(curve, pointAt(usdPerMwh, mwAt(shares, usdPerMwh))),
    batteryCurve.map(({ usdPerMwh, share }) => pointAt(usdPerMwh, share)),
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
