import { expect, it } from 'vitest';
import { annualise } from '../../../src/core/finance/annual.js';
import { tradingRiskOf } from '../../../src/core/risk/trading-risk.js';
import { lengthOf, sliceSeries } from '../../../src/core/series/series.js';
import { plantOf, seriesOf } from '../../support/market.js';

const HOURS = 8760;
const plant = plantOf('15/10/20', { market: { structure: 'two-settlement' }, priceScale: { energy: 2 } });
const year = {
  ...seriesOf(Array.from({ length: HOURS }, (_, row) => ({ energy: row }))),
  energyRt: new Float64Array(HOURS).fill(25),
};
const netProfitAt = (usdPerHour: number) => annualise(plant.design, plant.scenario, usdPerHour, 1).netProfit;

function fileOf(series, { operating = () => 100, gain = () => 0, soc = () => 0.5 }, name = 'year') {
  const column = (valueAt) => Float64Array.from({ length: lengthOf(series) }, (_, row) => valueAt(row));
  return {
    name,
    series,
    operatingUsd: column(operating),
    dayAheadGainUsd: column(gain),
    socStart: column(soc),
    socEnd: column((row) => soc(row + 1)),
  };
}

const expectAllAt = ({ netProfits }, usdPerHour: number) =>
  expect(new Set(netProfits)).toEqual(new Set([Math.round(netProfitAt(usdPerHour))]));

it('includes the day-ahead gain, and gives the same years without it', () => {
  const gain = (row) => 40 * Math.sin(row / 50);
  const risk = tradingRiskOf(plant, [fileOf(year, { operating: (row) => 100 + gain(row), gain })], 1);
  expect(risk.p90 - risk.p10).toBeGreaterThan(10_000);
  expectAllAt(risk.lessGain, 100);
});

it('credits no week with energy that another week stored', () => {
  const soc = (row) => 0.5 + 0.4 * Math.sin(row / 70);
  const operating = (row) => 100 + (soc(row) - soc(row + 1)) * 20 * 50;
  expectAllAt(tradingRiskOf(plant, [fileOf(year, { operating, soc })], 1), 100);
});

it("takes each week from its own file's rows", () => {
  const halves = [sliceSeries(year, 0, 4387), sliceSeries(year, 4387, HOURS)].map((series, half) =>
    fileOf(series, { operating: () => 100 + 50 * half, gain: () => 50 * half }, `half ${half}`),
  );
  const risk = tradingRiskOf(plant, halves, 1);
  expect(risk.data).toEqual(['half 0', 'half 1']);
  expect((risk.p50 - netProfitAt(100)) / HOURS).toBeCloseTo(25, -1);
  expectAllAt(risk.lessGain, 100);
});

it('gives nothing for data that misses a season', () => {
  expect(tradingRiskOf(plant, [fileOf(sliceSeries(year, 0, 4000), {})], 1)).toBeUndefined();
});
