// A two-settlement market that takes offers only from −$150 to $1,000 a MWh, as many real markets have a floor and a cap.
//   sunstack verify --scenario two-settlement --rules examples/offer-limits.mjs
import { physical } from 'sunstack/core';

const FLOOR_USD_PER_MWH = -150;
const CAP_USD_PER_MWH = 1000;

/** @type {import('sunstack/core').RuleSet} */
export default {
  ...physical,
  name: 'offer-limits',
  offer(plant, decision) {
    const offer = physical.offer(plant, decision);
    // Moving prices to the limits keeps the points in order, and leaves every MW as feasible as it was.
    const points = offer.points.map(({ usdPerMwh, mw }) => ({
      usdPerMwh: Math.min(Math.max(usdPerMwh, FLOOR_USD_PER_MWH), CAP_USD_PER_MWH),
      mw,
    }));
    return { ...offer, points };
  },
};
