import fc from 'fast-check';
import { describeBreach } from '../core/market/laws.js';
import type { RuleSet } from '../core/market/rule-set.js';
import {
  findTimingBreach,
  tellingMoments,
  type BidSeries,
  type TimingBreach,
} from '../core/market/timing-law.js';
import { seededRandom } from '../core/math/random.js';
import type { Plant } from '../core/plant/plant.js';
import { lengthOf, type Series } from '../core/series/series.js';
import { startTradingRollout, tradeNext, type WaitingTrader } from '../core/simulation/trading-rollout.js';
import { arbitrarySeriesCase, type SeriesCase } from './series-cases.js';
import type { TradingLimits } from './trading-cases.js';

/** Plays a trader for `timingProperty`. `traderFor` must give a fresh one each time. */
export const bidsOfTrader = (
  rules: RuleSet,
  traderFor: (plant: Plant, series: Series) => WaitingTrader | Promise<WaitingTrader>,
): BidSeries =>
  async function* (plant, series) {
    const trader = await traderFor(plant, series);
    const rollout = startTradingRollout(rules, plant, series);
    for (let row = 0; row < lengthOf(series); row++) yield await tradeNext(rollout, trader, row);
  };

/** The timing law on one series, which is bid again for each gate closure and twice more. */
export function timingBreachOf(
  bidSeries: BidSeries,
  { plant, series, seed }: SeriesCase,
): Promise<TimingBreach | undefined> {
  const random = seededRandom(seed, 'timing');
  return findTimingBreach(bidSeries, plant, series, tellingMoments(plant, series, random), random);
}

/** The timing law for any way of bidding, for `await fc.assert`. A failure names the bid that moved. */
export const timingProperty = (
  bidSeries: BidSeries,
  limits?: TradingLimits,
): fc.IAsyncPropertyWithHooks<[SeriesCase]> =>
  fc.asyncProperty(arbitrarySeriesCase(limits), async (each) => {
    const breach = await timingBreachOf(bidSeries, each);
    if (breach !== undefined) throw new Error(`The timing law ${describeBreach(breach)}`);
  });
