import { expect, it } from 'vitest';
import { defaultTraining } from '../../../../src/core/learning/settings.js';
import { varySeries } from '../../../../src/core/learning/training/variation.js';
import { seededRandom } from '../../../../src/core/math/random.js';
import { syntheticDays } from '../../../support/market.js';

const series = syntheticDays(120);
const varied = (settings, source = series) =>
  varySeries(source, { ...defaultTraining.variation, ...settings }, seededRandom(1, 'test'));

it('a strength of 0 changes nothing', () => expect(varied({ strength: 0 })).toEqual(series));

it('scarcity only raises prices, in some hours, and by a lot', () => {
  const [calm, tight] = [0, 1].map((scarcity) => varied({ scarcity }).energy);
  const premiums = [...tight].map((usd, row) => usd - calm[row]);
  expect(Math.min(...premiums)).toBe(0);
  expect(premiums.filter((usd) => usd > 0).length / premiums.length).toBeLessThan(0.2);
  expect(Math.max(...premiums)).toBeGreaterThan(100);
});

it('gives no price to services in a market that has none', () => {
  const none = new Float64Array(series.pv.length);
  const services = { reserve: none, regUp: none, regDown: none };
  expect(varied({}, { ...series, ...services })).toMatchObject(services);
});
