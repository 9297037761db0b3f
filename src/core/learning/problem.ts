import type { RuleSet } from '../market/rule-set.js';
import { designFrom, type Design, type DesignRange } from '../plant/design.js';
import { ordinaryDesign } from '../plant/sizing-limits.js';
import type { WeekBlock } from '../risk/resampled-years.js';
import type { Scenario } from '../scenario/scenario.js';
import type { Series } from '../series/series.js';
import type { TrainingSettings } from './settings.js';

/** What a learner is asked to solve. */
export interface TrainingProblem {
  readonly rules: RuleSet;
  readonly scenario: Scenario;
  /** One for each training file, all of one step, at the prices that the scenario pays. */
  readonly series: readonly Series[];
  /** Absent when the design is to be chosen too. */
  readonly design?: Design;
  /** With a fixed design: other designs that the policy should be good for too. */
  readonly designRange?: DesignRange;
  /** For sizing by CVaR: resampled years, and the share of the worst of them whose mean counts. */
  readonly risk?: { readonly years: readonly (readonly WeekBlock[])[]; readonly worstShare: number };
  readonly settings: TrainingSettings;
  readonly seed: number;
}

/** The design that the actor is told sizes as multiples of. No part of it is 0. */
export function referenceDesignOf({ design, designRange, scenario }: TrainingProblem): Design {
  const ordinary = ordinaryDesign(scenario);
  return designFrom(
    (part) =>
      (designRange ? (designRange.min[part] + designRange.max[part]) / 2 : design?.[part]) || ordinary[part],
  );
}
