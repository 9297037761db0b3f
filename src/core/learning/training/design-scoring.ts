// What an actor earns on the training hours. It steers training, and is never reported as a result.
import { annualise, type Annual } from '../../finance/annual.js';
import { ACTION_SIZE, actionAt } from '../../market/action.js';
import { activationsOf } from '../../market/activation.js';
import { range, sumOver } from '../../math/lists.js';
import { meanOfWorst } from '../../math/statistics.js';
import type { Design } from '../../plant/design.js';
import { RESAMPLED_HOURS, usdOfYear } from '../../risk/resampled-years.js';
import { hoursOf, lengthOf, stepHoursOf, stepsIn, type Series } from '../../series/series.js';
import { withLiteralCoupling } from '../../simulation/literal-coupling.js';
import { startRollout, type SeriesPath } from '../../simulation/rollout.js';
import { decisionOf } from '../../simulation/step.js';
import { RunError } from '../../validation/errors.js';
import { actorPass, PLANT_FEATURE_SIZE, squashLogits, writePlantFeatures } from '../networks/actor.js';
import { layerOf, type Weights } from '../networks/weights.js';
import type { TrainingProblem } from '../problem.js';
import type { Environment } from './environment.js';
import type { CurvePoint } from './history.js';
import { flatWeights, keptWeights, layoutOf, loadWeights, type WeightLayout } from './kept-weights.js';
import { onceForEachSize, type Compute, type ParallelWork } from './parallel.js';
import { copyContext, pvForecastAt } from './training-series.js';

const MINUTES_PER_DAY = 24 * 60;
const SEGMENT_HOURS = 24 * 21;
/** Long enough for the battery to forget the charge that it started with. */
const RUN_IN_HOURS = 24;
const FEWEST_PLANTS_PER_PART = 4;

/** A series is cut into segments that are played side by side, each after an unpaid run-in. */
function segmentsOf(series: Series): { count: number; steps: number; runInSteps: number } {
  const count = Math.ceil(lengthOf(series) / stepsIn(series, SEGMENT_HOURS));
  return {
    count,
    steps: Math.ceil(lengthOf(series) / count),
    runInSteps: count > 1 ? stepsIn(series, RUN_IN_HOURS) : 0,
  };
}

const dayOfRow = (series: Series, row: number): number =>
  Math.floor((row * series.stepMinutes) / MINUTES_PER_DAY);

/** Its cases are the segments of a training file. It answers with each design's dollars on the days that they touch. */
export const designScoring: ParallelWork<
  Environment & { layout: WeightLayout },
  { weights: Float32Array; designs: readonly Design[]; file: number },
  { firstDay: number; usd: Float64Array[] }
> = {
  name: 'design scoring',
  open: ({ workspace, rules }, { scenario: given, shape, copies, layout }) => {
    const scenario = withLiteralCoupling(given);
    const weights = keptWeights(workspace, layout);
    const actorFor = onceForEachSize((segments: number, designs: number) => {
      const context = workspace.table(segments, copies.real[0].context.columns);
      const [features, actions] = [PLANT_FEATURE_SIZE, ACTION_SIZE].map((columns) =>
        workspace.table(segments * designs, columns),
      );
      const run = workspace.kernel((ops) => {
        const tensors = loadWeights(ops, weights);
        const bySegment = ops.dense(ops.load(context), layerOf(tensors, 'market'));
        const market = segments === 1 ? bySegment : ops.joinRows(range(designs).map(() => bySegment));
        const { logits } = actorPass(ops, tensors, shape.hiddenLayers, market, ops.load(features));
        ops.store(actions, squashLogits(ops, logits).actions);
      });
      return { context, features, actions, run };
    });

    return ({ weights: given, designs, file }) => {
      weights.write().set(given);
      const copy = copies.real[file];
      const { series } = copy;
      const stepHours = stepHoursOf(series);
      const { steps, runInSteps } = segmentsOf(series);

      return ({ start, count }) => {
        const actor = actorFor(count, designs.length);
        const paths = range(count, start).map((segment): SeriesPath => ({
          series,
          rowAt: (step) => segment * steps - runInSteps + step,
          activationHoursAt: activationsOf(scenario, stepHours),
        }));
        const entries = designs.flatMap((design) =>
          paths.map((path) => ({ plant: { design, scenario, stepHours }, path })),
        );
        const rollout = startRollout(rules, entries);
        const firstDay = dayOfRow(series, start * steps);
        const days = dayOfRow(series, Math.min((start + count) * steps, lengthOf(series)) - 1) - firstDay + 1;
        const usd = designs.map(() => new Float64Array(Math.max(0, days)));

        for (let step = 0; step < runInSteps + steps; step++) {
          const [context, features] = [actor.context.write(), actor.features.write()];
          for (let segment = 0; segment < count; segment++) {
            // A plant that is waiting outside the series still needs a row, though its action is not used.
            const row = Math.min(Math.max(paths[segment].rowAt(step), 0), lengthOf(series) - 1);
            copyContext(copy, row, context, segment * actor.context.columns);
            for (let index = segment; index < entries.length; index += count) {
              const { soc } = rollout.stateOf(index);
              const { design } = entries[index].plant;
              writePlantFeatures(
                features,
                index * PLANT_FEATURE_SIZE,
                soc,
                pvForecastAt(copy, row),
                design,
                shape.referenceDesign,
              );
            }
          }
          actor.run();
          const actions = actor.actions.read();
          rollout.advance(
            (index, row, state) =>
              decisionOf(state, pvForecastAt(copy, row), actionAt(actions, index * ACTION_SIZE)),
            (index, row, { money }) => {
              if (step >= runInSteps)
                usd[Math.floor(index / count)][dayOfRow(series, row) - firstDay] += money.operating;
            },
          );
        }
        return { firstDay, usd };
      };
    };
  },
};

/** Dollars by design, then by training file, then by day. */
export type DesignScorer = (actor: Weights, designs: readonly Design[]) => Float64Array[][];

/** `like` is any actor with the layers of those to be scored. */
export function openScorer(compute: Compute, environment: Environment, like: Weights): DesignScorer {
  const ask = compute.open(designScoring, { ...environment, layout: layoutOf(like) });
  return (actor, designs) => {
    const byFile = environment.copies.real.map(({ series }, file) => {
      const parts = compute.cut(segmentsOf(series).count, Math.ceil(FEWEST_PLANTS_PER_PART / designs.length));
      const answers = ask({ weights: flatWeights(actor), designs, file }, parts);
      return designs.map((_, design) => {
        const days = new Float64Array(Math.ceil(hoursOf(series) / 24));
        for (const { firstDay, usd } of answers)
          usd[design].forEach((dayUsd, day) => (days[firstDay + day] += dayUsd));
        return days;
      });
    });
    if (byFile.flat().some((days) => days.some((usd) => !Number.isFinite(usd)))) {
      throw new RunError(
        "training diverged. Try a lower learning rate, with --training or a study file's training key.",
      );
    }
    return designs.map((_, design) => byFile.map((byDesign) => byDesign[design]));
  };
}

const annualFrom = (
  { scenario, series }: TrainingProblem,
  design: Design,
  dailyUsd: readonly Float64Array[],
): Annual =>
  annualise(
    design,
    scenario,
    sumOver(dailyUsd, (days) => days.reduce((sum, usd) => sum + usd, 0)),
    sumOver(series, hoursOf),
  );

/** The yearly net profit that sizing maximises. */
export function sizingProfit(
  problem: TrainingProblem,
  design: Design,
  dailyUsd: readonly Float64Array[],
): number {
  if (problem.risk === undefined) return annualFrom(problem, design, dailyUsd).netProfit;
  const worstUsd = meanOfWorst(
    problem.risk.years.map((year) => usdOfYear(year, dailyUsd)),
    problem.risk.worstShare,
  );
  return annualise(design, problem.scenario, worstUsd, RESAMPLED_HOURS).netProfit;
}

export function curvePoint(
  problem: TrainingProblem,
  score: DesignScorer,
  actor: Weights,
  design: Design,
  update: number,
): CurvePoint {
  const { operating, netProfit } = annualFrom(problem, design, score(actor, [design])[0]);
  return { update, design, annualOperating: operating, annualNetProfit: netProfit };
}
