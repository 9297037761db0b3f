import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { annualise } from '../../../src/core/finance/annual.js';
import { fadedDesign, revenueShareAfterFade } from '../../../src/core/finance/fade.js';
import { projectFinance } from '../../../src/core/finance/project.js';
import { arbitraryDesign } from '../../../src/testing/arbitraries.js';
import { finished, plantOf, scenarioWith } from '../../support/market.js';

describe('a project', () => {
  it('is worth its yearly net profit times its life, when nothing fades or is discounted', () => {
    const years = fc.integer({ min: 2, max: 80 }).map((halves) => halves / 2);
    fc.assert(
      fc.property(
        arbitraryDesign,
        years,
        years,
        fc.integer({ min: 1, max: 40 }),
        (design, pvLifeYears, batteryLifeYears, projectLifeYears) => {
          const scenario = scenarioWith({
            costs: { pvLifeYears, batteryLifeYears, pvOperatingUsdPerKwYear: 15 },
            finance: { projectLifeYears },
          });
          expect(projectFinance(design, scenario, () => 2e6).npv / projectLifeYears).toBeCloseTo(
            annualise(design, scenario, 2e6, 8760).netProfit,
            3,
          );
        },
      ),
    );
  });

  it('has the cash flow worked by hand, with a credit, fade and a cheaper replacement', () => {
    const { design, scenario } = plantOf('1/1/1', {
      costs: {
        pvUsdPerKw: 1000,
        batteryUsdPerKw: 100,
        batteryUsdPerKwh: 100,
        pvLifeYears: 4,
        batteryLifeYears: 2,
        pvOperatingUsdPerKwYear: 10,
        discountRate: 0.1,
      },
      capacity: { priceUsdPerKwMonth: 0 },
      finance: {
        projectLifeYears: 3,
        batteryReplacementShare: 0.5,
        pvFadePerYear: 0.1,
        batteryFadePerYear: 0.2,
        investmentTaxCredit: 0.25,
      },
    });
    const { cashFlows, npv } = projectFinance(
      design,
      scenario,
      ({ pvMw, batteryMwh }) => 400_000 * pvMw + 100_000 * batteryMwh,
    );
    // Year 2 buys a battery at half price. Year 3 ends with a quarter of the array's life left, and half the battery's.
    expect(cashFlows.map(Math.round)).toEqual([
      -900_000,
      490_000,
      360_000 + 80_000 - 10_000 - 100_000,
      324_000 + 100_000 - 10_000 + 250_000 + 50_000,
    ]);
    expect(npv).toBeCloseTo(-900_000 + 490_000 / 1.1 + 330_000 / 1.21 + 714_000 / 1.331, 4);
  });
});

describe('fade', () => {
  function* boundUsdOf({ pvMw, batteryMwh }) {
    yield;
    return 60 * pvMw + 2 * batteryMwh;
  }

  it('takes the share of revenue that the bound loses', () => {
    const { design, scenario } = plantOf('10/10/100', {
      finance: { pvFadePerYear: 0.01, batteryFadePerYear: 0.05 },
    });
    const shareOf = finished(revenueShareAfterFade(design, scenario, boundUsdOf));
    // The array earns three quarters and the battery one. In year 6 the battery is new.
    expect([1, 3, 6].map((year) => shareOf(fadedDesign(design, scenario, year)))).toEqual(
      [1, (1 - 0.75 * 0.0199) * (1 - 0.25 * 0.0975), 1 - 0.75 * (1 - 0.99 ** 5)].map((share) =>
        expect.closeTo(share, 9),
      ),
    );
  });

  it('does not ask the bound when nothing fades', () => {
    const { design, scenario } = plantOf('10/10/100');
    expect(revenueShareAfterFade(design, scenario, boundUsdOf).next().done).toBe(true);
  });
});
