// What an actor earns on the training hours. It steers training, and is never reported as a result.
import { annualise, type Annual } from '../../finance/annual.js';
import { ACTION_SIZE, actionAt } from '../../market/action.js';
import { activationsOf } from '../../market/activation.js';
import { range, sumOver } from '../../math/lists.js';
import { meanOfWorst } from '../../math/statistics.js';
import type { Design } from '../../plant/design.js';
import { RESAMPLED_HOURS, usdOfYear } from '../../risk/resampled-years.js';
import { hoursOf, lengthOf, stepHoursOf, stepsIn } from '../../series/series.js';
import { startRollout, type SeriesPath } from '../../simulation/rollout.js';
import { decisionOf } from '../../simulation/step.js';
import { RunError } from '../../validation/errors.js';
import { actionFromSigmoid, actorPass, PLANT_FEATURE_SIZE, writePlantFeatures } from '../networks/actor.js';
import { layerOf, type Weights } from '../networks/weights.js';
import type { TrainingProblem } from '../problem.js';
import type { Environment } from './environment.js';
import type { CurvePoint } from './history.js';
import { stackRows, tensorsOf, type Tensors } from './tensors.js';
import { pvForecastAt, type TrainingSeries } from './training-series.js';

const MINUTES_PER_DAY = 24 * 60;
const SEGMENT_HOURS = 24 * 21;
/** Long enough for the battery to forget the charge that it started with. */
const RUN_IN_HOURS = 24;

/**
 * Dollars for each design on each day of a series. The series is cut into segments that are played side by side,
 * each after an unpaid run-in, because a few wide steps are far faster than many narrow ones.
 */
export function scoreDesigns(
  { ops, rules, scenario, shape }: Environment,
  copy: TrainingSeries,
  actor: Weights,
  designs: readonly Design[],
): Float64Array[] {
  const { series } = copy;
  const stepHours = stepHoursOf(series);
  const segments = Math.ceil(lengthOf(series) / stepsIn(series, SEGMENT_HOURS));
  const segmentSteps = Math.ceil(lengthOf(series) / segments);
  const runInSteps = segments > 1 ? stepsIn(series, RUN_IN_HOURS) : 0;
  const paths = range(segments).map((segment): SeriesPath => ({
    series,
    rowAt: (step) => segment * segmentSteps - runInSteps + step,
    activationHoursAt: activationsOf(scenario, stepHours),
  }));
  const entries = designs.flatMap((design) =>
    paths.map((path) => ({ plant: { design, scenario, stepHours }, path })),
  );
  const segmentOfPlant = Int32Array.from(entries, (_, index) => index % segments);
  const rollout = startRollout(rules, entries);
  const earnedUsd = designs.map(() => new Float64Array(Math.ceil(hoursOf(series) / 24)));

  const actionsAt = (weights: Tensors, step: number): Float32Array => {
    // A plant that is waiting outside the series still needs a row, though its action is not used.
    const rows = paths.map(({ rowAt }) => Math.min(Math.max(rowAt(step), 0), lengthOf(series) - 1));
    const features = new Float32Array(entries.length * PLANT_FEATURE_SIZE);
    entries.forEach(({ plant }, index) => {
      const pvForecast = pvForecastAt(copy, rows[index % segments]);
      writePlantFeatures(
        features,
        index * PLANT_FEATURE_SIZE,
        rollout.stateOf(index).soc,
        pvForecast,
        plant.design,
        shape.referenceDesign,
      );
    });
    const context = stackRows(
      ops,
      segments,
      () => copy.context,
      (segment) => rows[segment],
    );
    const market = ops.pickRows(ops.dense(context, layerOf(weights, 'market')), segmentOfPlant);
    const { logits } = actorPass(
      ops,
      weights,
      shape.hiddenLayers,
      market,
      ops.fromValues(features, entries.length),
    );
    return ops.valuesOf(ops.sigmoid(logits)).map(actionFromSigmoid);
  };

  ops.freeingTensors(() => {
    const weights = tensorsOf(ops, actor);
    for (let step = 0; step < runInSteps + segmentSteps; step++) {
      const actions = ops.freeingTensors(() => actionsAt(weights, step));
      rollout.advance(
        (index, row, state) =>
          decisionOf(state, pvForecastAt(copy, row), actionAt(actions, index * ACTION_SIZE)),
        (index, row, { money }) => {
          const day = Math.floor((row * series.stepMinutes) / MINUTES_PER_DAY);
          if (step >= runInSteps) earnedUsd[Math.floor(index / segments)][day] += money.operating;
        },
      );
    }
  });
  return earnedUsd;
}

/** Dollars by design, then by training file, then by day. */
export function dailyUsdOf(
  environment: Environment,
  actor: Weights,
  designs: readonly Design[],
): Float64Array[][] {
  const bySeries = environment.copies.real.map((copy) => scoreDesigns(environment, copy, actor, designs));
  if (bySeries.flat().some((days) => days.some((usd) => !Number.isFinite(usd)))) {
    throw new RunError(
      "training diverged. Try a lower learning rate, with --training or a study file's training key.",
    );
  }
  return designs.map((_, index) => bySeries.map((byDesign) => byDesign[index]));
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
  environment: Environment,
  actor: Weights,
  design: Design,
  update: number,
): CurvePoint {
  const { operating, netProfit } = annualFrom(problem, design, dailyUsdOf(environment, actor, [design])[0]);
  return { update, design, annualOperating: operating, annualNetProfit: netProfit };
}
