import { describe, expect, it } from 'vitest';
import { dayAheadPricesOf } from '../../../src/core/forecasting/day-ahead-prices.js';
import { BANDS, spreadChain } from '../../../src/core/forecasting/spread-chain.js';
import { offeredPvOf } from '../../../src/core/forecasting/sunshine-outlook.js';
import { range } from '../../../src/core/math/lists.js';
import { defaultScenario } from '../../../src/core/scenario/scenario.js';
import { marketCalendar } from '../../../src/core/series/market-calendar.js';
import { seriesOf } from '../../support/market.js';

describe('day-ahead prices', () => {
  const pricesOf = (usdAt) => {
    const series = seriesOf(range(96).map((hour) => ({ energy: usdAt(hour) })));
    return dayAheadPricesOf(series, marketCalendar(series, defaultScenario.market));
  };

  it('are themselves once known, and 0 before any is', () => {
    const pricesAt = pricesOf((hour) => hour + 1);
    expect([pricesAt(30, 48).energy, pricesAt(30, 0).energy]).toEqual([31, 0]);
  });

  it("are forecast in the usual shape at the latest day's level", () => {
    const pricesAt = pricesOf((hour) => (1 + (hour % 24)) * (hour < 48 ? 1 : hour < 72 ? 3 : 50));
    expect(pricesAt(72 + 9, 72).energy).toBeCloseTo(30, 9);
  });
});

it('learns how large spikes are, and that they last, in the condition where they come', () => {
  const chain = spreadChain(1, 2);
  for (const step of range(4000)) chain.observe(step % 20 >= 10 ? 40 : 0, 0);
  const { spreads, chances } = chain.odds();
  const top = BANDS - 1;
  expect(chain.lastBand()).toBe(top);
  expect(spreads[top]).toBeCloseTo(40, 0);
  expect(chances[0][top * BANDS + top]).toBeCloseTo(0.9, 1);
});

it('offers less than an erring PV forecast only where a shortfall is fined above its price', () => {
  const series = seriesOf(range(200).map((row) => ({ pv: 0.5 + 0.2 * Math.sin(row * row) })));
  const [free, even, dear] = [0, 1, 3].map((factor) => range(200).map(offeredPvOf(series, factor)).at(-1));
  expect(even).toBe(free);
  expect(dear).toBeLessThan(free - 0.02);
});
