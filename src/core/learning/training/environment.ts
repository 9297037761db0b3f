import type { RuleSet } from '../../market/rule-set.js';
import type { Scenario } from '../../scenario/scenario.js';
import type { ActorShape } from '../networks/actor.js';
import { referenceDesignOf, type TrainingProblem } from '../problem.js';
import type { TensorOps } from './tensors.js';
import type { TrainingCopies, TrainingSeries } from './training-series.js';

/** What stays fixed while an actor is trained. */
export interface Environment {
  readonly ops: TensorOps;
  readonly rules: RuleSet;
  readonly scenario: Scenario;
  readonly shape: ActorShape;
  readonly copies: TrainingCopies<TrainingSeries>;
}

export const environmentOf = (
  ops: TensorOps,
  problem: TrainingProblem,
  copies: TrainingCopies<TrainingSeries>,
  hiddenLayers: number,
): Environment => ({
  ops,
  rules: problem.rules,
  scenario: problem.scenario,
  shape: { hiddenLayers, referenceDesign: referenceDesignOf(problem) },
  copies,
});
