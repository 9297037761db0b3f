import { describe, expect, it } from 'vitest';
import { seededRandom } from '../../../src/core/math/random.js';
import { meanOfWorst, quantileOf } from '../../../src/core/math/statistics.js';
import { parseRisk } from '../../../src/core/risk/measure.js';
import {
  BLOCKS_PER_YEAR,
  countRealYears,
  resampleYears,
  usdOfYear,
} from '../../../src/core/risk/resampled-years.js';
import { sliceSeries } from '../../../src/core/series/series.js';
import { problemsOf, seriesOf, syntheticDays, valueOf } from '../../support/market.js';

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
