import type * as Effect from 'effect/Effect';
import type * as Scope from 'effect/Scope';
import { meanOfWorst, RESAMPLED_HOURS, usdOfYear, type Block } from '../../core/bootstrap.js';
import { designFrom, type Design, type DesignRange } from '../../core/design.js';
import { annualise, type Annual } from '../../core/economics.js';
import { ordinaryDesign } from '../../core/learning/design-search.js';
import type { Learning } from '../../core/learning/learning.js';
import type { Weights } from '../../core/learning/ops.js';
import type { TypicalDay } from '../../core/learning/past.js';
import type { TrainingSettings } from '../../core/learning/training-settings.js';
import { hoursOf, type Series } from '../../core/series.js';
import { RunError, type SunstackError } from '../../effects/errors.js';
import type { Networks } from '../../effects/onnx/model-file.js';
import type { Progress } from '../../effects/progress.js';
import type { Arena } from '../../effects/tensorflow/design-scoring.js';
import type { Trainer } from '../../effects/tensorflow/service.js';
import type { Market } from '../options.js';

export interface Lesson extends Market {
  /** One for each training file, all of one step, at the prices that the scenario pays. */
  readonly series: readonly Series[];
  /** Absent when the design is to be chosen too. */
  readonly design?: Design;
  /** With a fixed design: other designs that the policy should be good for too. */
  readonly designRange?: DesignRange;
  /** For sizing by CVaR: resampled years, and the share of the worst of them whose mean counts. */
  readonly risk?: { readonly years: readonly (readonly Block[])[]; readonly worstShare: number };
  readonly settings: TrainingSettings;
  readonly seed: number;
}

export interface CurvePoint {
  readonly update: number;
  readonly design: Design;
  readonly annualOperating: number;
  readonly annualNetProfit: number;
}

/** Measured on the training hours as training goes. These steer and illustrate; they are not results. */
export interface History {
  readonly forecaster: readonly { readonly update: number; readonly loss: number }[];
  readonly actor: readonly CurvePoint[];
}

/** A state is all that a checkpoint needs. Each step draws from a stream named by its number, so no generator is saved. */
export interface SharedState {
  readonly forecaster: Learning;
  readonly history: History;
}

export interface Learned {
  readonly networks: Networks;
  readonly typicalDay: TypicalDay;
  readonly design: Design;
  readonly designRange: DesignRange;
  readonly history: History;
}

/** Is handed the state after every step. */
export type Keep<State> = (state: State) => Effect.Effect<void, SunstackError>;

export interface Learner<State> {
  readonly firstState: (lesson: Lesson) => State;
  readonly learn: (
    lesson: Lesson,
    trainer: Trainer,
    start: State,
    keep: Keep<State>,
  ) => Effect.Effect<Learned, SunstackError, Progress | Scope.Scope>;
}

export const sumOver = <T>(items: readonly T[], amountOf: (item: T) => number): number =>
  items.reduce((sum, item) => sum + amountOf(item), 0);

export function referenceDesignOf({ design, designRange, scenario }: Lesson): Design {
  const ordinary = ordinaryDesign(scenario);
  return designFrom(
    (part) =>
      (designRange ? (designRange.min[part] + designRange.max[part]) / 2 : design?.[part]) || ordinary[part],
  );
}

/** What each design earns on each day of each training series, in dollars. */
export function dailyUsdOf(
  trainer: Trainer,
  arena: Arena,
  actor: Weights,
  designs: readonly Design[],
): Float64Array[][] {
  const bySeries = arena.markets.real.map((market) => trainer.scoreDesigns(arena, market, actor, designs));
  if (bySeries.flat().some((days) => days.some((usd) => !Number.isFinite(usd)))) {
    throw new RunError(
      "training diverged. Try a lower learning rate, with --training or a study file's training key.",
    );
  }
  return designs.map((_, index) => bySeries.map((byDesign) => byDesign[index]));
}

export const annualFrom = (
  { scenario, series }: Lesson,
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
export function sizingProfit(lesson: Lesson, design: Design, dailyUsd: readonly Float64Array[]): number {
  if (lesson.risk === undefined) return annualFrom(lesson, design, dailyUsd).netProfit;
  const worstUsd = meanOfWorst(
    lesson.risk.years.map((year) => usdOfYear(year, dailyUsd)),
    lesson.risk.worstShare,
  );
  return annualise(design, lesson.scenario, worstUsd, RESAMPLED_HOURS).netProfit;
}

export function curvePoint(
  lesson: Lesson,
  trainer: Trainer,
  arena: Arena,
  actor: Weights,
  design: Design,
  update: number,
): CurvePoint {
  const { operating, netProfit } = annualFrom(lesson, design, dailyUsdOf(trainer, arena, actor, [design])[0]);
  return { update, design, annualOperating: operating, annualNetProfit: netProfit };
}

export const withPoint = (history: History, point: CurvePoint): History => ({
  ...history,
  actor: [...history.actor, point],
});
