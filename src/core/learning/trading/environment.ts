import { range, sumOver } from '../../math/lists.js';
import { seededRandom } from '../../math/random.js';
import type { Scenario } from '../../scenario/scenario.js';
import { hoursOf, lengthOf, type Series } from '../../series/series.js';
import type { Training } from '../learner.js';
import type { TypicalDay } from '../networks/past.js';
import { referenceDesignOf, type TrainingProblem } from '../problem.js';
import { sharedSeries } from '../training/parallel.js';
import type { TrainingCopies } from '../training/training-series.js';
import { tradingContextsOf, type TradingContexts } from './contexts.js';
import { plantMwOf, type TradingShape } from './networks.js';
import { varyTradingSeries } from './variation.js';

export interface TradingCopy {
  readonly series: Series;
  readonly contexts: TradingContexts;
}

/** What stays fixed while the networks are trained, as plain data that can be sent to a thread. */
export interface TradingEnvironment {
  readonly scenario: Scenario;
  readonly shape: TradingShape;
  readonly copies: TrainingCopies<TradingCopy>;
}

/** The most in all, which bounds the time to make them and their memory. */
const ALL_VARIED_COPIES = { hours: 200_000, rows: 900_000, count: 64 };
/** A short run has no time to meet many copies. */
const UPDATES_PER_COPY = 20;

/** The series that each varied copy is made from. */
function variedSources({ series, settings: { variation, pathwise } }: TrainingProblem): Series[] {
  if (variation.share === 0 || variation.strength === 0) return [];
  const wanted = Math.min(
    ALL_VARIED_COPIES.count,
    ALL_VARIED_COPIES.hours / sumOver(series, hoursOf),
    ALL_VARIED_COPIES.rows / sumOver(series, lengthOf),
    pathwise.updates / UPDATES_PER_COPY,
  );
  return range(Math.max(1, Math.floor(wanted))).flatMap(() => series);
}

const costOf = (series: Series): number => 0.015 * hoursOf(series) + 0.003 * lengthOf(series);

export const preparationCost = (problem: TrainingProblem): number =>
  sumOver([...problem.series, ...variedSources(problem)], costOf);

export function* prepareEnvironment(
  problem: TrainingProblem,
  typicalDay: TypicalDay,
): Training<never, TradingEnvironment> {
  const { scenario, settings, seed } = problem;
  const copies = { real: [] as TradingCopy[], varied: [] as TradingCopy[] };
  const sources = { real: problem.series, varied: variedSources(problem) };
  for (const kind of ['real', 'varied'] as const) {
    for (const [index, source] of sources[kind].entries()) {
      const series =
        kind === 'real'
          ? source
          : varyTradingSeries(source, settings.variation, seededRandom(seed, 'variation', index + 1));
      copies[kind].push({
        series: sharedSeries(series),
        contexts: tradingContextsOf(series, scenario, typicalDay),
      });
      yield { stage: 'Preparing the data', cost: costOf(series) };
    }
  }
  const referenceDesign = referenceDesignOf(problem);
  const commitmentUnitMw = plantMwOf(referenceDesign, scenario) / 2;
  return {
    scenario,
    copies,
    shape: { hiddenLayers: settings.pathwise.hiddenLayers, referenceDesign, commitmentUnitMw },
  };
}
