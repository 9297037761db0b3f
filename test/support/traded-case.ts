import { breachesOf } from '../../src/core/market/laws.js';
import { placeOffer, tradeInterval } from '../../src/core/simulation/trading-step.js';
import { caseOf } from './market.js';

export const TWO_SETTLEMENT = { structure: 'two-settlement', imbalancePenaltyFactor: 0 };

export const commitmentOf = (parts = {}) => ({
  energyMw: 0,
  reserveMw: 0,
  regUpMw: 0,
  regDownMw: 0,
  pvForecast: 0,
  ...parts,
});

/** `caseOf(input)` in the two-settlement market. `curve` holds the battery's [price, share] pairs; by default it rests. */
export function tradedCase(
  rules,
  { market = {}, sold = {}, curve = [[0, 0]], energyRt = 50, store = 1, ...input },
) {
  const { plant, decision, outcome } = caseOf({
    ...input,
    scenario: { market: { ...TWO_SETTLEMENT, ...market } },
  });
  const { soc, pvForecast } = decision;
  const commitment = commitmentOf(sold);
  const batteryCurve = curve.map(([usdPerMwh, share]) => ({ usdPerMwh, share }));
  const offer = placeOffer(rules, plant, { soc, pvForecast, commitment, batteryCurve });
  const bid = { pvForecast, offer, action: { store, absorb: 1, swap: 0 } };
  return { plant, interval: tradeInterval(rules, plant, soc, commitment, bid, { ...outcome, energyRt }) };
}

/** Every figure of that interval at the top level. */
export function tradedFlat(rules, input) {
  const { plant, interval } = tradedCase(rules, input);
  const { bids, dispatch, money, socEnd, offer } = interval;
  return {
    ...bids,
    ...dispatch,
    ...money,
    socEnd,
    offer,
    broken: breachesOf(plant, interval).map(({ law }) => law),
  };
}
