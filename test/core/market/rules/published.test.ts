import { describe, expect, it } from 'vitest';
import { physical, published } from '../../../../src/core/market/rules/rule-sets.js';
import { near, playedFlat as play } from '../../../support/market.js';

const sunny = { design: '15/5/20', soc: 0.9, forecast: 1, pv: 1 };

describe.each([
  ['the forecast clamp overrides the connection', sunny, { energyMw: 15, poiMw: 10, operating: 250 }, 'bid'],
  [
    'power above the inverter is paid',
    { ...sunny, scenario: { coupling: 'co-located' } },
    { poiMw: 15, operating: 750 },
    'interconnection',
  ],
  [
    'a negative price turns the penalty into a reward',
    { prices: { energy: -50 }, action: { imbalance: 0 } },
    { energyMw: 5, poiMw: 0, operating: 250 },
    'money',
  ],
  [
    'a surplus fills headroom that was sold',
    { soc: 0.9, forecast: 0.5, pv: 1, action: { reserve: 0.25 } },
    { reserveMw: 5, poiMw: 10 },
    'interconnection',
  ],
  [
    'regulation is sold from sunshine that never came',
    { design: '10/0/0', forecast: 1, pv: 0.2, action: { regUp: 1 } },
    { regUpMw: 7, ancillary: 35, pvMw: -5 },
    'balance',
  ],
])('when %s', (_, input, figures, law) => {
  it(`the published rules break the ${law} law`, () => {
    expect(play(published, input)).toMatchObject(near(figures));
    expect(play(published, input).broken).toContain(law);
  });

  it('the physical rules stay lawful', () => expect(play(physical, input).broken).toEqual([]));
});

describe('the published equations, worked by hand', () => {
  it('allocate in series from the whole span of the connection', () => {
    // E↑ = 7.6 MWh. Reserve 2; up = min(0.25 × 18, 3 + 3.5); down = min(0.5 × 13.5, 5 + 2).
    const played = play(published, {
      forecast: 0.5,
      pv: 0.4,
      action: { reserve: 0.1, regUp: 0.25, regDown: 0.5 },
      hours: { reserve: 0.5, regUp: 0.1, regDown: 0.2 },
    });
    expect(played).toMatchObject(
      near({
        reserveMw: 2,
        regUpMw: 4.5,
        regDownMw: 6.75,
        energyMw: 3.5,
        poiMw: 2.5,
        activationDischargeMwh: 1.3,
        activationChargeMwh: 1.35,
        socEnd: 0.5 + (0.95 * 1.35 - 1.3 / 0.95) / 20,
        activation: 0,
        operating: 125 - 50 + 5 * 13.25 - 2.65,
      }),
    );
  });

  it('let a co-located battery follow its own bid, whatever the sun does', () => {
    const input = { scenario: { coupling: 'co-located' }, forecast: 0.4, pv: 0.6 };
    expect(play(published, input)).toMatchObject(
      near({ energyMw: 9, dischargeMw: 5, poiMw: 11, imbalance: 100 }),
    );
  });
});
