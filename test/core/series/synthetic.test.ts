import { describe, expect, it } from 'vitest';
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
