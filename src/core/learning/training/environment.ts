import type { Scenario } from '../../scenario/scenario.js';
import type { ActorShape } from '../networks/actor.js';
import { referenceDesignOf, type TrainingProblem } from '../problem.js';
import type { TrainingCopies, TrainingSeries } from './training-series.js';

/** What stays fixed while an actor is trained, as plain data that can be sent to a thread. */
export interface Environment {
  readonly scenario: Scenario;
  readonly shape: ActorShape;
  readonly copies: TrainingCopies<TrainingSeries>;
}

export const environmentOf = (
  problem: TrainingProblem,
  copies: TrainingCopies<TrainingSeries>,
  hiddenLayers: number,
): Environment => ({
  scenario: problem.scenario,
  shape: { hiddenLayers, referenceDesign: referenceDesignOf(problem) },
  copies,
});
