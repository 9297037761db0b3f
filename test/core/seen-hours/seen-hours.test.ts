import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { repeatsHoursOf, seenShareOf } from '../../../src/core/seen-hours/seen-hours.js';
import { trainingPeriodOf } from '../../../src/core/seen-hours/training-period.js';
import { unseenStretchesOf } from '../../../src/core/seen-hours/unseen-stretches.js';
import { sliceSeries } from '../../../src/core/series/series.js';
import { hoursIn, stretchesOf, withoutRepeats, yearShareOf } from '../../../src/core/series/stretches.js';
import { syntheticDays } from '../../support/market.js';

const year = syntheticDays(365);
const days = (from, to, series = year) => sliceSeries(series, 24 * from, 24 * to);
const periodOf = (series) => trainingPeriodOf({ name: 'a', sha256: '', synthetic: true, series });
const edited = (series, pvFactor, priceFactor, priceShift) => ({
  ...series,
  pv: series.pv.map((pv) => pv * pvFactor),
  energy: series.energy.map((usd) => usd * priceFactor + priceShift),
});

describe('the share of hours seen', () => {
  const trained = [periodOf(days(0, 100))];

  it.each([
    ['one shared hour', sliceSeries(year, 2399, 4799), 1 / 2400],
    ['half of a file', days(50, 150), 0.5],
    ['three days with less sun and a cent on each price', edited(days(10, 13), 0.98, 1, 0.01), 1],
    ['the same dates with other weather', syntheticDays(100, { seed: 2 }), 0],
    ['the same dates in another market', syntheticDays(100, { market: 'texas', seed: 3 }), 0],
  ])('of %s', (_, series, share) => expect(seenShareOf(series, trained)).toBe(share));

  it('is whole for a week or more of training, however it is scaled or shifted', () => {
    const factor = fc.double({ min: 0.5, max: 1.4, noNaN: true });
    fc.assert(
      fc.property(fc.nat(90), factor, factor, fc.integer({ min: -30, max: 30 }), (day, pv, price, shift) => {
        expect(seenShareOf(edited(days(day, day + 7), pv, price, shift), trained)).toBe(1);
      }),
    );
  });

  it('is none for nearly every week of other weather', () => {
    const [other, all] = [syntheticDays(365, { market: 'texas', seed: 3 }), [periodOf(year)]];
    const seenWeeks = Array.from({ length: 358 }, (_, day) => seenShareOf(days(day, day + 7, other), all));
    expect(seenWeeks.filter((share) => share > 0).length).toBeLessThan(4);
  });

  const moved = (series, byDays) => ({ ...series, startMs: series.startMs + byDays * 86_400_000 });

  it('is whole for training days that are edited and moved to other dates', () => {
    const byDays = fc.integer({ min: -4000, max: 4000 });
    fc.assert(
      fc.property(fc.nat(60), fc.integer({ min: 7, max: 40 }), byDays, (day, length, by) => {
        const copy = moved(edited(days(day, day + length), 0.98, 1.03, 0.01), by);
        expect(seenShareOf(copy, trained)).toBe(1);
      }),
    );
  });

  it('is the copied part of a moved file', () =>
    expect(seenShareOf(moved(days(50, 150), 730), trained)).toBeCloseTo(0.5, 1));

  it('is none where only the prices or only the sunshine come again in a later year', () => {
    const [old, other] = [moved(days(0, 100), 365), syntheticDays(100, { seed: 2 })];
    expect(seenShareOf({ ...old, pv: other.pv }, trained)).toBe(0);
    expect(seenShareOf({ ...old, energy: other.energy }, trained)).toBe(0);
  });

  const spliced = (...parts) => {
    const column = (key) => Float64Array.from(parts.flatMap((part) => [...part[key]]));
    return moved({ ...year, pv: column('pv'), energy: column('energy') }, 730);
  };
  const priced = (series, priceOf) => ({ ...series, energy: series.energy.map(priceOf) });
  const newYear = syntheticDays(365, { seed: 2 });

  it.each([
    ['a floor and a cap on prices', priced(year, (usd) => Math.min(Math.max(usd, 0), 150))],
    ['prices in whole dollars', priced(year, Math.round)],
    ['clipped PV', { ...year, pv: year.pv.map((pv) => Math.min(1, pv * 1.3)) }],
    [
      'only a week from each month',
      spliced(...[...Array(12).keys()].map((at) => days(at * 30, at * 30 + 7))),
    ],
  ])('is whole for a moved year with %s', (_, copy) =>
    expect(seenShareOf(moved(copy, 730), [periodOf(year)])).toBe(1),
  );

  it('leaves out new days between two copies', () => {
    const mixed = spliced(days(0, 15), days(15, 40, newYear), days(40, 55));
    expect(seenShareOf(mixed, trained)).toBeCloseTo(30 / 55, 1);
  });

  it('is none for every new week under the same tariff', () => {
    const tariff = (_, row) => (row % 168 < 120 ? 70 : 40);
    const [periods, next] = [[periodOf(priced(year, tariff))], moved(priced(newYear, tariff), 728)];
    for (let day = 0; day < 358; day += 7) expect(seenShareOf(days(day, day + 7, next), periods)).toBe(0);
  });

  it('is whole for a moved copy with a flat price', () => {
    const flat = priced(days(0, 30), () => 50);
    expect(seenShareOf(moved(flat, 730), [periodOf(flat)])).toBe(1);
  });

  it('does not stop an edited copy from being trained on beside its original', () =>
    expect(repeatsHoursOf(edited(days(0, 100), 0.98, 1, 0.01), trained[0])).toBe(false));
});

it('a file that only repeats two others adds no year', () => {
  const all = [days(100, 300), days(0, 200), days(200, 365), days(0, 200)];
  expect(withoutRepeats(all).map((series) => all.indexOf(series))).toEqual([1, 2]);
});

describe('the hours behind finance', () => {
  it('are the unseen ones, on both sides of training', () =>
    expect(unseenStretchesOf([year], [periodOf(days(100, 200))])).toEqual([
      { series: 0, start: 0, end: 2400 },
      { series: 0, start: 4800, end: 8760 },
    ]));

  it('are not the few left at the edge of a training year', () =>
    expect(unseenStretchesOf([year], [periodOf(days(0, 364))])).toEqual([]));

  it('count a repeated hour once, and the same hour at another site again', () => {
    const all = [days(0, 200), days(100, 300), days(20, 27), edited(days(0, 10), 0.9, 1, 0)];
    expect(hoursIn(all, stretchesOf(all))).toBe(24 * 310);
  });

  it.each([
    ['a year', [year], 1],
    ['a leap year', [syntheticDays(366, { year: 2032 })], 1],
    ['the same half of two years', [days(0, 183), syntheticDays(183, { year: 2031 })], 183 / 365],
  ])('cover their share of the calendar in %s', (_, all, share) =>
    expect(yearShareOf(all, stretchesOf(all))).toBeCloseTo(share, 9),
  );
});
