import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { breachesOf, LAW_NAMES } from '../../../src/core/market/laws.js';
import { physical } from '../../../src/core/market/rules/rule-sets.js';
import { playInterval } from '../../../src/core/simulation/step.js';
import { arbitraryCase } from '../../../src/testing/arbitraries.js';
import { caseOf } from '../../support/market.js';

describe.each(['hybrid', 'co-located'] as const)('the physical rules on a %s plant', (coupling) => {
  it.each(LAW_NAMES)('hold the %s law', (law) => {
    const holds = fc.property(arbitraryCase({ coupling }), ({ plant, decision, outcome }) => {
      const breaches = breachesOf(plant, playInterval(physical, plant, decision, outcome));
      expect(breaches.filter((breach) => breach.law === law)).toEqual([]);
    });
    fc.assert(holds, { numRuns: 4000 });
  });
});

describe('each law notices an interval that was tampered with', () => {
  const { plant, decision, outcome } = caseOf({
    forecast: 0.2,
    pv: 0.2,
    action: { energy: 0.9, reserve: 0.2, regUp: 0.2, regDown: 0.5 },
    hours: { regUp: 0.1, regDown: 0.1 },
  });
  const lawful = playInterval(physical, plant, decision, outcome);
  const lawsBrokenBy = (group, change) => {
    const interval = {
      ...lawful,
      [group]: typeof change === 'number' ? change : { ...lawful[group], ...change },
    };
    return breachesOf(plant, interval).map(({ law }) => law);
  };

  it('and passes the original', () => expect(breachesOf(plant, lawful)).toEqual([]));

  it.each([
    ['balance', 'dispatch', { pvMw: 1.9 }],
    ['converter', 'dispatch', { chargeMw: 0.1 }],
    ['storage', 'socEnd', lawful.socEnd + 1e-6],
    ['bid', 'bids', { energyMw: 9.5 }],
    ['interconnection', 'dispatch', { poiMw: 9.5 }],
    ['up deliverable', 'bids', { reserveMw: 3 }],
    ['down deliverable', 'bids', { regDownMw: 7.1 }],
    ['activation', 'dispatch', { activationDischargeMwh: 0 }],
    ['money', 'money', { operating: lawful.money.operating + 0.01 }],
    ['money', 'money', { imbalance: NaN }],
    ['money', 'money', { ancillary: lawful.money.ancillary + 1, operating: lawful.money.operating + 1 }],
  ])('%s, in %s', (law, group, change) => expect(lawsBrokenBy(group, change)).toContain(law));
});
