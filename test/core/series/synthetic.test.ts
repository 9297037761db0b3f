import { describe, expect, it } from 'vitest';
import { correlationOf } from '../../../src/core/math/statistics.js';
import { realTimeSpreadOf } from '../../../src/core/series/real-time-spread.js';
import { sha256 } from '../../../src/tables/hash.js';
import { csvOf } from '../../support/files.js';
import { syntheticDays } from '../../support/market.js';

const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const atHour = (values, hour) => values.filter((_, row) => row % 24 === hour);

describe('a synthetic year', () => {
  const year = syntheticDays(undefined);

  it('follows its seed and its calendar', () => {
    expect(syntheticDays(undefined)).toEqual(year);
    expect(syntheticDays(undefined, { seed: 2 }).energy).not.toEqual(year.energy);
    expect(syntheticDays(undefined, { year: 2032, stepMinutes: 15 }).pv).toHaveLength(8784 * 4);
  });

  it('has nights, seasons and clouds', () => {
    const juneNoons = atHour(year.pv, 12).slice(151, 181);
    expect(Math.max(...atHour(year.pv, 0))).toBe(0);
    expect(mean(juneNoons)).toBeGreaterThan(1.2 * mean(atHour(year.pv, 12).slice(0, 30)));
    expect(Math.max(...juneNoons) - Math.min(...juneNoons)).toBeGreaterThan(0.05);
  });

  it('has evening peaks, spikes, and negative prices at midday alone', () => {
    expect(mean(atHour(year.energy, 18))).toBeGreaterThan(1.4 * mean(year.energy));
    expect(Math.max(...year.energy)).toBeGreaterThan(8 * mean(year.energy));
    const negativeRows = [...year.energy.keys()].filter((row) => year.energy[row] < 0);
    expect(negativeRows.length).toBeGreaterThan(100);
    expect(negativeRows.every((row) => year.pv[row] > 0.3)).toBe(true);
  });
});

describe('synthetic real-time prices', () => {
  const year = syntheticDays(undefined, { market: 'texas' });
  const spreads = [...year.energyRt].map((usd, row) => usd - year.energy[row]);

  it('leave the other columns as release 0.2.0 wrote them', () => {
    expect(sha256(csvOf({ ...year, energyRt: undefined }))).toBe(
      '4e0d79a636a0b5a33dc672ddbf0d918bca279b2df242a6501496822dd645f909',
    );
  });

  it('are mostly a little below day-ahead, for hours on end, and now and then negative', () => {
    const { medianSpread, negativePriceHours } = realTimeSpreadOf(year.energy, year.energyRt, 60);
    expect(medianSpread).toBeLessThan(-2);
    expect(medianSpread).toBeGreaterThan(-8);
    expect(negativePriceHours).toBeGreaterThan(50);
    const signs = spreads.map(Math.sign);
    expect(correlationOf(signs.slice(1), signs.slice(0, -1))).toBeGreaterThan(0.4);
  });

  it('spike rarely, in runs, and in dear hours', () => {
    const spikes = [...spreads.keys()].filter((row) => spreads[row] > 100);
    expect(spikes.length).toBeGreaterThan(50);
    expect(spikes.length).toBeLessThan(300);
    expect(mean(spikes.map((row) => Number(spreads[row - 1] > 100)))).toBeGreaterThan(0.25);
    expect(mean(spikes.map((row) => year.energy[row]))).toBeGreaterThan(1.5 * mean(year.energy));
  });

  it('move within the hour at a finer step', () => {
    const { energyRt } = syntheticDays(30, { market: 'texas', stepMinutes: 5 });
    const hourly = Array.from({ length: 720 }, (_, hour) =>
      mean(energyRt.subarray(12 * hour, 12 * hour + 12)),
    );
    expect(Math.max(...energyRt)).toBeGreaterThan(1.3 * Math.max(...hourly));
  });
});
