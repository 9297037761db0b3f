import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { physical, published } from '../../../../src/core/market/rules/rule-sets.js';
import { playInterval } from '../../../../src/core/simulation/step.js';
import { arbitraryCase } from '../../../../src/testing/arbitraries.js';
import { near, playedFlat as play } from '../../../support/market.js';

describe('the physical rules, worked by hand', () => {
  it.each([
    [
      'each action is a fraction of what is left',
      { forecast: 0.5, pv: 0.5, action: { reserve: 0.4, regUp: 0.5, regDown: 1 } },
      { reserveMw: 2, regUpMw: 3.25, regDownMw: 8.25, energyMw: 4.75 },
    ],
    [
      'the plant may curtail and import at a negative price',
      { forecast: 1, pv: 1, action: { energy: 0 }, prices: { energy: -20 } },
      { energyMw: -5, pvMw: 0, chargeMw: 5, operating: 95 },
    ],
    [
      'an export-only plant never imports',
      { scenario: { connection: { importLimitMw: 0 } }, action: { energy: 0, regDown: 1 } },
      { energyMw: 5, regDownMw: 5, poiMw: 5 },
    ],
    [
      'a hybrid stores what the connection clips',
      { design: '15/5/20', forecast: 1, pv: 1 },
      { pvMw: 15, chargeMw: 5, poiMw: 10 },
    ],
    [
      'a co-located plant loses it',
      { design: '15/5/20', scenario: { coupling: 'co-located' }, forecast: 1, pv: 1 },
      { pvMw: 10, chargeMw: 0, poiMw: 10 },
    ],
    [
      'a hybrid battery covers a cloud',
      { design: '15/5/20', forecast: 0.8, pv: 0.4 },
      { dischargeMw: 4, imbalance: 0 },
    ],
    [
      'a co-located battery does not',
      { design: '15/5/20', scenario: { coupling: 'co-located' }, forecast: 0.8, pv: 0.4 },
      { dischargeMw: 0, imbalance: 200 },
    ],
    [
      'undelivered service is unpaid and charged once more',
      { design: '10/0/0', forecast: 1, pv: 0.2, action: { regUp: 1 } },
      { undeliveredUpMw: 5, ancillary: 10 - 25, pvMw: 0, imbalance: 150 },
    ],
    [
      'a surplus is curtailed under a full penalty',
      { design: '10/0/0', forecast: 0.5, pv: 0.8 },
      { poiMw: 5, imbalance: 0 },
    ],
    [
      'and sold under a lighter one',
      { design: '10/0/0', forecast: 0.5, pv: 0.8, scenario: { market: { imbalancePenaltyFactor: 0.2 } } },
      { poiMw: 8, operating: 370 },
    ],
    [
      'activation energy is settled',
      { action: { regDown: 1 }, hours: { regDown: 0.2 } },
      { activation: -50, activationChargeMwh: 1, degradation: 6 },
    ],
    [
      'or free, when the scenario says so',
      { action: { regDown: 1 }, hours: { regDown: 0.2 }, scenario: { market: { settleActivations: false } } },
      { activation: 0 },
    ],
    [
      'absorb shares PV-backed activation with the battery',
      { forecast: 1, pv: 1, action: { regDown: 0.5, absorb: 0.25 }, hours: { regDown: 0.2 } },
      { regDownMw: 6, activationChargeMwh: 0.3 },
    ],
    [
      'swap discharges in place of PV',
      { forecast: 1, pv: 1, action: { swap: 0.5 } },
      { dischargeMw: 2.5, pvMw: 7.5, poiMw: 10 },
    ],
    [
      'a cap limits a service',
      { action: { regDown: 1 }, scenario: { market: { regDownCapMw: 2 } } },
      { regDownMw: 2 },
    ],
    [
      'money scales with the step',
      { stepHours: 0.25, action: { regDown: 1 } },
      { energy: 62.5, ancillary: 6.25, degradation: 1.25 },
    ],
    [
      'a battery of 0 MWh does nothing and keeps its charge',
      { design: '0/5/0', action: { reserve: 1, regDown: 1 } },
      { reserveMw: 0, regDownMw: 0, poiMw: 0, socEnd: 0.5 },
    ],
  ])('%s', (_, input, figures) =>
    expect(play(physical, input)).toMatchObject({ ...near(figures), broken: [] }),
  );
});

it('delivers every bid when the forecast is right', () => {
  const delivers = fc.property(arbitraryCase(), ({ plant, decision, outcome }) => {
    fc.pre(plant.scenario.market.imbalancePenaltyFactor >= 1);
    const exact = { ...decision, pvForecast: outcome.pv, action: { ...decision.action, imbalance: 1 } };
    const { bids, dispatch } = playInterval(physical, plant, exact, outcome);
    expect(dispatch).toMatchObject(near({ poiMw: bids.energyMw, undeliveredUpMw: 0, undeliveredDownMw: 0 }));
  });
  fc.assert(delivers, { numRuns: 5000 });
});

it('ignores absorb and swap under the published rules and in a co-located plant', () => {
  const ignores = fc.property(arbitraryCase(), ({ plant, decision, outcome }) => {
    const rules = plant.scenario.coupling === 'hybrid' ? published : physical;
    const plain = { ...decision, action: { ...decision.action, absorb: 1, swap: 0 } };
    expect(playInterval(rules, plant, decision, outcome).dispatch).toEqual(
      playInterval(rules, plant, plain, outcome).dispatch,
    );
  });
  fc.assert(ignores, { numRuns: 1000 });
});
