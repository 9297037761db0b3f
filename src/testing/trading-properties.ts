// The twelve laws of the two-settlement market, on single intervals and on runs of days.
import fc from 'fast-check';
import { EXACT_TOLERANCE } from '../core/market/clause.js';
import { startLawCheck } from '../core/market/law-check.js';
import { breachesOf, describeBreach, under, type LawName } from '../core/market/laws.js';
import type { RuleSet } from '../core/market/rule-set.js';
import { startDay } from '../core/market/schedule-law.js';
import type { BidSeries } from '../core/market/timing-law.js';
import type { TradedInterval } from '../core/market/trading.js';
import type { Counterexample } from '../core/results/verification.js';
import { timestampAt } from '../core/series/series.js';
import { tradeSeries } from '../core/simulation/trading-rollout.js';
import { placeOffer, planHour, tradeInterval } from '../core/simulation/trading-step.js';
import { impureRules } from './properties.js';
import { arbitrarySeriesCase, type SeriesCase } from './series-cases.js';
import { timingBreachOf } from './timing.js';
import { arbitraryTradingCase, type TradingCase, type TradingLimits } from './trading-cases.js';
import { watchfulTrader } from './watchful-trader.js';

export function playTradingCase(
  rules: RuleSet,
  { plant, plan, soc, pvForecast, batteryCurve, action, outcome }: TradingCase,
): TradedInterval {
  const { commitment } = planHour(rules, plant, plan);
  const offer = placeOffer(rules, plant, { soc, pvForecast, commitment, batteryCurve });
  return tradeInterval(rules, plant, soc, commitment, { pvForecast, offer, action }, outcome);
}

/** Gives an interval of a case that breaks one of `laws`, with its breaches of them. */
type Judge<Case> = (
  each: Case,
  laws: readonly LawName[],
) => Counterexample | undefined | Promise<Counterexample | undefined>;

const intervalJudge =
  (rules: RuleSet): Judge<TradingCase> =>
  (each, laws) => {
    const { plant } = each;
    const interval = playTradingCase(rules, each);
    const breaches = [
      ...breachesOf(plant, interval),
      ...under('schedule', startDay(plant, EXACT_TOLERANCE)(interval.commitment)),
    ].filter(({ law }) => laws.includes(law));
    return breaches.length > 0 ? { plant, ...interval, breaches } : undefined;
  };

const seriesJudge =
  (rules: RuleSet): Judge<SeriesCase> =>
  async (each, laws) => {
    const { plant, series } = each;
    const trade = ((_, given) =>
      tradeSeries(rules, plant, given, watchfulTrader(rules, plant, given))) satisfies BidSeries;
    const intervals = [...trade(plant, series)];
    const at = (row: number, breaches: Counterexample['breaches']): Counterexample => ({
      plant,
      ...intervals[row],
      timestamp: timestampAt(series, row),
      breaches,
    });
    const breachesAt = startLawCheck(plant, series);
    for (const [row, interval] of intervals.entries()) {
      const breaches = breachesAt(row, interval).filter(({ law }) => laws.includes(law));
      if (breaches.length > 0) return at(row, breaches);
    }
    const late = laws.includes('timing') ? await timingBreachOf(trade, each) : undefined;
    if (late === undefined) return undefined;
    const { row, ...breach } = late;
    return at(row, [breach]);
  };

const propertyOf = <Case>(
  cases: fc.Arbitrary<Case>,
  judge: Judge<Case>,
  law: LawName,
): fc.IAsyncPropertyWithHooks<[unknown]> =>
  fc.asyncProperty<[unknown]>(cases, async (each) => {
    const broken = await judge(each as Case, [law]);
    if (broken !== undefined) throw new Error(`The ${law} law ${describeBreach(broken.breaches[0])}`);
  });

/**
 * One of the twelve laws in the two-settlement market, for `await fc.assert`. A case of the schedule or the timing law is
 * a few days long, so they need far fewer runs.
 */
export const tradingLawProperty = (
  rules: RuleSet,
  law: LawName,
  limits?: TradingLimits,
): fc.IAsyncPropertyWithHooks<[unknown]> =>
  law === 'schedule' || law === 'timing'
    ? propertyOf(arbitrarySeriesCase(limits), seriesJudge(rules), law)
    : propertyOf(arbitraryTradingCase(limits), intervalJudge(rules), law);

const INTERVALS_PER_SERIES = 1000;
const FEWEST_SERIES = 4;

/** As `findCounterexamples`, on `numRuns` single intervals and then on a run of days for each thousand of them. */
export async function findTradingCounterexamples(
  rules: RuleSet,
  laws: readonly LawName[],
  limits: TradingLimits,
  seed: number,
  numRuns: number,
): Promise<Map<LawName, Counterexample>> {
  const found = new Map<LawName, Counterexample>();
  const search = async <Case>(cases: fc.Arbitrary<Case>, judge: Judge<Case>, runs: number): Promise<void> => {
    const failureAmong = async (
      some: readonly LawName[],
      endOnFailure: boolean,
    ): Promise<Counterexample | undefined> => {
      const holds = fc.asyncProperty(cases, async (each) => (await judge(each, some)) === undefined);
      const { counterexample } = await fc.check(holds, { seed, numRuns: runs, endOnFailure, unbiased: true });
      if (counterexample === null) return undefined;
      // A stage that throws fails the property too, and throws again here.
      const broken = await judge(counterexample[0], some);
      if (broken === undefined) throw impureRules(rules);
      return broken;
    };
    for (;;) {
      const failure = await failureAmong(
        laws.filter((law) => !found.has(law)),
        true,
      );
      if (failure === undefined) return;
      const [{ law }] = failure.breaches;
      found.set(law, (await failureAmong([law], false)) ?? failure);
    }
  };
  await search(arbitraryTradingCase(limits), intervalJudge(rules), numRuns);
  const seriesRuns = Math.max(FEWEST_SERIES, Math.ceil(numRuns / INTERVALS_PER_SERIES));
  await search(arbitrarySeriesCase(limits), seriesJudge(rules), seriesRuns);
  return found;
}
