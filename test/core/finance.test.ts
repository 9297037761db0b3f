import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { annualise } from '../../src/core/finance/annual.js';
import { fadedDesign, revenueShareAfterFade } from '../../src/core/finance/fade.js';
import { projectFinance } from '../../src/core/finance/project.js';
import { internalRateOfReturn, netPresentValue, paybackYears } from '../../src/core/finance/returns.js';
import { seededRandom } from '../../src/core/math/random.js';
import { meanOfWorst, quantileOf } from '../../src/core/math/statistics.js';
import { parseRisk } from '../../src/core/risk/measure.js';
import {
  BLOCKS_PER_YEAR,
  countRealYears,
  resampleYears,
  usdOfYear,
} from '../../src/core/risk/resampled-years.js';
import { sliceSeries } from '../../src/core/series/series.js';
import { arbitraryDesign } from '../../src/testing/arbitraries.js';
import {
  finished,
  plantOf,
  problemsOf,
  scenarioWith,
  seriesOf,
  syntheticDays,
  valueOf,
} from '../support/market.js';

describe('as a spreadsheet works them', () => {
  it('=NPV(8%, 8000, 9200, 10000, 12000, 14500) - 40000', () =>
    expect(netPresentValue(0.08, [-40_000, 8000, 9200, 10_000, 12_000, 14_500])).toBeCloseTo(1922.06, 2));
  it('=NPV(10%, -10000, 3000, 4200, 6800)', () =>
    expect(netPresentValue(0.1, [0, -10_000, 3000, 4200, 6800])).toBeCloseTo(1188.44, 2));

  it.each([
    [[-70_000, 12_000, 15_000, 18_000, 21_000, 26_000], 0.0866],
    [[-70_000, 12_000, 15_000, 18_000, 21_000], -0.0212],
    [[-70_000, 12_000, 15_000], -0.4435],
  ])('=IRR(%j)', (flows, rate) => expect(internalRateOfReturn(flows).rate).toBeCloseTo(rate, 4));
});

it.each([
  [[-100, -10, -10], 'never changes sign'],
  [[0, 0], 'never changes sign'],
  [[-100, 150, -100], 'no rate'],
  [[-100, 230, -132], 'more than one rate: 10.0% and 20.0%'],
])('%j has no IRR, and says why', (flows, reason) =>
  expect(internalRateOfReturn(flows)).toEqual({ rate: null, reason: expect.stringContaining(reason) }),
);

it.each([
  [[-100, 40, 40, 40], 2.5],
  [[-100, 120, -50, 60], 2.5],
  [[-100, 40, 40], null],
  [[0, 1], 0],
])('%j pays back for good in %s years', (flows, years) => expect(paybackYears(flows)).toBe(years));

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

describe('resampled years', () => {
  const random = () => seededRandom(1, 'test');

  it('keep each week in its season, wherever the data starts', () => {
    const fromJuly = { ...syntheticDays(365), startMs: Date.UTC(2030, 6, 1, 8) };
    for (const year of resampleYears([fromJuly], random())) {
      expect(year).toHaveLength(BLOCKS_PER_YEAR);
      const offSeason = year.map(({ day }, week) => Math.abs(((181 + day - 7 * week + 547) % 365) - 182));
      expect(Math.max(...offSeason)).toBeLessThanOrEqual(22);
    }
  });

  const meanDaysOf = (allSeries, usdOfDay) =>
    resampleYears(allSeries, random()).map(
      (year) =>
        usdOfYear(
          year,
          allSeries.map((series, index) =>
            new Float64Array(series.pv.length / 24).map((_, day) => usdOfDay(index, day)),
          ),
        ) / 364,
    );
  const [first, second] = [2030, 2031].map((year) => syntheticDays(365, { year }));
  const days = (series, from, to) => sliceSeries(series, 24 * from, 24 * to);
  const twoYears = { ...seriesOf(new Array(730 * 24).fill({})), startMs: first.startMs };
  const quarters = [0, 1, 2, 3].map((quarter) => days(second, 91 * quarter, 91 * quarter + 91));

  it.each([
    ['a file each', [first, second], (index) => index + 1],
    ['one file', [twoYears], (_, day) => (day < 365 ? 1 : 2)],
    ['a file and four quarters', [first, ...quarters], (index) => (index === 0 ? 1 : 2)],
    ['a file each, and a stray week', [first, second, days(second, 180, 187)], (index) => index + 1],
  ])('are each a poor year or a rich one, and never a blend, from %s', (_, allSeries, usdOfDay) => {
    const totals = meanDaysOf(allSeries, usdOfDay);
    expect(countRealYears(allSeries)).toBe(2);
    expect([0, 0.1, 0.45, 0.55, 0.9, 1].map((share) => quantileOf(totals, share))).toEqual(
      [1, 1, 1, 2, 2, 2].map((usd) => expect.closeTo(usd, 1.5)),
    );
  });

  it('use all of a year and a half', () => {
    const totals = meanDaysOf([days(twoYears, 0, 548)], (_, day) => Number(day >= 365));
    expect([Math.min(...totals), Math.max(...totals)]).toEqual([
      expect.closeTo(0, 1.5),
      expect.closeTo(0.5, 0.8),
    ]);
  });

  it('count thirteen months, or one year twice, as one year', () =>
    expect([[days(twoYears, 0, 410)], [first, first]].map(countRealYears)).toEqual([1, 1]));

  it('are made of seasons from years apart when there is no whole year', () =>
    expect(countRealYears([days(first, 0, 180), days(second, 180, 365)])).toBe(1));

  it('are not made from part of a year', () =>
    expect(resampleYears([syntheticDays(200)], random())).toBeUndefined());
});

it('CVaR is the mean of the worst share', () => {
  expect(meanOfWorst([9, 1, 5, 3, 7, 8, 6, 4, 2, 10], valueOf(parseRisk('cvar:0.2')))).toBe(1.5);
  for (const text of ['cvar', 'cvar:0', 'cvar:20', 'var:0.2'])
    expect(problemsOf(parseRisk(text))).toHaveLength(1);
});
