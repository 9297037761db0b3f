import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { breachesOf } from '../../../src/core/market/laws.js';
import { offerPhysical } from '../../../src/core/market/rules/offer.js';
import { physical } from '../../../src/core/market/rules/rule-sets.js';
import {
  placeOffer,
  placePoints,
  planHour,
  tradeInterval,
} from '../../../src/core/simulation/trading-step.js';
import { arbitraryTradingCase } from '../../../src/testing/index.js';
import { near } from '../../support/market.js';
import { tradedFlat } from '../../support/traded-case.js';

const numRuns = 300;

const bidOf = ({ plant, plan, soc, pvForecast, batteryCurve, action }) => {
  const { commitment } = planHour(physical, plant, plan);
  const offer = placeOffer(physical, plant, { soc, pvForecast, commitment, batteryCurve });
  return { commitment, bid: { pvForecast, offer, action } };
};

describe.each(['hybrid', 'co-located'])('a %s plant whose forecast comes true', (coupling) => {
  function expectFollowed({ plant, soc, pvForecast, outcome }, commitment, bid, energyRt) {
    const { bids, dispatch } = tradeInterval(physical, plant, soc, commitment, bid, {
      ...outcome,
      pv: pvForecast,
      energyRt,
    });
    const surplusPays = energyRt > 0 && plant.scenario.market.imbalancePenaltyFactor < 1;
    const surplusMw = dispatch.poiMw - bids.energyMw;
    expect(surplusPays ? Math.min(surplusMw, 0) : surplusMw).toBeCloseTo(0, 7);
    expect(bids.reserveMw - dispatch.undeliveredReserveMw).toBeCloseTo(bid.offer.reserveMw, 7);
    expect(bids.regUpMw - dispatch.undeliveredUpMw).toBeCloseTo(bid.offer.regUpMw, 7);
    expect(bids.regDownMw - dispatch.undeliveredDownMw).toBeCloseTo(bid.offer.regDownMw, 7);
  }

  it('meets its instruction and delivers all that it backed, at every point of its curve and between them', () => {
    fc.assert(
      fc.property(arbitraryTradingCase({ coupling }), (each) => {
        const { commitment, bid } = bidOf(each);
        const prices = bid.offer.points.map(({ usdPerMwh }) => usdPerMwh);
        const between = prices.map((price, index) => (price + (prices[index - 1] ?? price - 2)) / 2);
        for (const energyRt of [...prices, ...between]) expectFollowed(each, commitment, bid, energyRt);
      }),
      { numRuns: numRuns / 2 },
    );
  });

  it('does so for any MW that a policy asks for, at any price', () => {
    fc.assert(
      fc.property(arbitraryTradingCase({ coupling }), fc.integer({ min: -300, max: 300 }), (each, tenths) => {
        const { plant, soc, pvForecast, outcome } = each;
        const { commitment, bid } = bidOf(each);
        const points = [{ usdPerMwh: 0, mw: tenths / 10 }];
        const offer = placePoints(physical, plant, { soc, pvForecast, commitment }, points);
        expectFollowed(each, commitment, { ...bid, offer }, outcome.energyRt);
      }),
      { numRuns },
    );
  });
});

it('q changes no offer and no dispatch, and of the money only the day-ahead gain', () => {
  fc.assert(
    fc.property(arbitraryTradingCase(), fc.integer({ min: -10, max: 10 }), (each, energyMw) => {
      const { plant, soc, pvForecast, batteryCurve, outcome } = each;
      const { commitment: sold, bid } = bidOf(each);
      const [before, after] = [sold, { ...sold, energyMw }].map((commitment) => {
        const offer = placeOffer(physical, plant, { soc, pvForecast, commitment, batteryCurve });
        return tradeInterval(physical, plant, soc, commitment, { ...bid, offer }, outcome);
      });
      expect([after.offer, after.dispatch, after.socEnd]).toEqual([
        before.offer,
        before.dispatch,
        before.socEnd,
      ]);
      const lessGain = ({ money }) => money.operating - money.dayAheadGain;
      expect(lessGain(after)).toBeCloseTo(lessGain(before), 6);
    }),
    { numRuns },
  );
});

const neverFalls = ({ points }) =>
  points
    .slice(1)
    .every(({ usdPerMwh, mw }, index) => usdPerMwh >= points[index].usdPerMwh && mw >= points[index].mw);

it('gives points that never fall, even by rounding', () => {
  fc.assert(
    fc.property(arbitraryTradingCase(), ({ plant, plan, soc, pvForecast, batteryCurve }) => {
      const { commitment } = planHour(physical, plant, plan);
      return neverFalls(offerPhysical(plant, { soc, pvForecast, commitment, batteryCurve }));
    }),
    { numRuns: 4 * numRuns },
  );
});

it('keeps them in order where curtailing ends, for shares that differ only in their last digits', () => {
  const price = fc.constantFrom(-0.009, -0.003, -1e-9, -1e-20, 0, 5);
  const curves = fc.tuple(fc.array(price, { minLength: 2, maxLength: 8 }), fc.integer({ min: -99, max: 99 }));
  fc.assert(
    fc.property(arbitraryTradingCase(), curves, ({ plant, plan, soc, pvForecast }, [prices, percent]) => {
      const { commitment } = planHour(physical, plant, plan);
      const batteryCurve = prices
        .sort((a, b) => a - b)
        .map((usdPerMwh, index) => ({ usdPerMwh, share: percent / 100 + index * 1e-16 }));
      return neverFalls(offerPhysical(plant, { soc, pvForecast, commitment, batteryCurve }));
    }),
    { numRuns: 4 * numRuns },
  );
});

it('plans an hour that obeys the nine laws and sends out what it sold', () => {
  fc.assert(
    fc.property(arbitraryTradingCase(), ({ plant, plan }) => {
      const planned = planHour(physical, plant, plan);
      const { scenario } = plant;
      const hourly = { ...scenario, market: { ...scenario.market, structure: 'hour-ahead' } };
      expect(breachesOf({ ...plant, scenario: hourly, stepHours: 1 }, planned)).toEqual([]);
      const { bids, dispatch } = planned;
      expect(dispatch).toMatchObject(
        near({ poiMw: bids.energyMw, undeliveredUpMw: 0, undeliveredDownMw: 0 }, 7),
      );
    }),
    { numRuns },
  );
});

describe('money, worked by hand', () => {
  it('pays for q at the day-ahead price, and for the rest at the real-time price', () => {
    // 8 MW of sun, of which 6 were sold at $50. The other 2 get $80.
    const played = tradedFlat(physical, { forecast: 0.8, pv: 0.8, sold: { energyMw: 6 }, energyRt: 80 });
    expect(played).toMatchObject({
      broken: [],
      ...near({ poiMw: 8, energy: 460, dayAheadGain: -180, operating: 460 }),
    });
  });

  it('buys back what it sold and cannot make', () => {
    // 6 × $50 − 6 × $1,000, for a quarter of an hour.
    const played = tradedFlat(physical, {
      design: '10/0/0',
      stepHours: 0.25,
      sold: { energyMw: 6 },
      energyRt: 1000,
    });
    expect(played).toMatchObject({ broken: [], ...near({ poiMw: 0, energy: -1425, dayAheadGain: -1425 }) });
  });

  it('curtails at a negative price, and is paid to buy its sale back', () => {
    // 6 × $50 + 6 × $20.
    const played = tradedFlat(physical, {
      forecast: 0.8,
      pv: 0.8,
      sold: { energyMw: 6 },
      energyRt: -20,
      store: 0,
    });
    expect(played).toMatchObject({
      broken: [],
      ...near({ pvMw: 0, poiMw: 0, energy: 420, dayAheadGain: 420 }),
    });
  });

  it('reads a ramp of its curve', () => {
    // From −5 MW at $20 to 5 MW at $60, $50 gives 2.5 MW. That earns $125, and wears the battery by $2.50.
    const curve = [
      [20, -1],
      [60, 1],
    ];
    const played = tradedFlat(physical, { curve, energyRt: 50 });
    const socEnd = 0.5 - 2.5 / 0.95 / 20;
    expect(played).toMatchObject({
      broken: [],
      ...near({ energyMw: 2.5, dischargeMw: 2.5, operating: 122.5, socEnd }),
    });
  });

  it('pays services at day-ahead prices, and their activation at the real-time price', () => {
    // 2 × $10 + 3 × $4 for the services. 0.5 MWh given and 0.3 MWh taken, at $100.
    const played = tradedFlat(physical, {
      sold: { regUpMw: 2, regDownMw: 3 },
      prices: { regUp: 10, regDown: 4 },
      hours: { regUp: 0.25, regDown: 0.1 },
      energyRt: 100,
    });
    expect(played).toMatchObject({
      broken: [],
      ...near({ energy: 0, ancillary: 32, activation: 20, degradation: 0.8, operating: 51.2 }),
    });
  });

  it('does not pay for reserve that it can no longer back, and charges its price once more', () => {
    // 1 MWh above the floor gives 0.95, which backs 1.9 MW for half an hour: (1.9 − 3.1) × $10.
    const played = tradedFlat(physical, { soc: 0.15, sold: { reserveMw: 5 }, prices: { reserve: 10 } });
    expect(played).toMatchObject({
      broken: [],
      ...near({ undeliveredReserveMw: 3.1, ancillary: -12, operating: -12 }),
    });
  });

  it('charges once for regulation that fails partly at the offer and partly with the sun', () => {
    // Of 7 MW, the forecast backs 3.5 and the sun 2: (2 − 5) × $5.
    const played = tradedFlat(physical, { design: '10/0/0', forecast: 0.5, pv: 0.2, sold: { regUpMw: 7 } });
    expect(played).toMatchObject({ broken: [], ...near({ undeliveredUpMw: 5, ancillary: -15 }) });
  });

  it('penalises the gap from the instruction, not from q, at the real-time price', () => {
    // Told 8 MW, it makes 5: 0.5 × $80 × 3. Its energy is 2 × $50 + 3 × $80.
    const played = tradedFlat(physical, {
      design: '10/0/0',
      market: { imbalancePenaltyFactor: 0.5 },
      forecast: 0.8,
      pv: 0.5,
      sold: { energyMw: 2 },
      energyRt: 80,
    });
    expect(played).toMatchObject({ broken: [], ...near({ imbalance: 120, energy: 340, operating: 220 }) });
  });
});
