import type { Design, DesignRange } from '../plant/design.js';
import type { StartActors } from './ddpg/actors.js';
import type { TypicalDay } from './networks/past.js';
import type { PolicyNetworks } from './networks/policy-networks.js';
import type { TrainingProblem } from './problem.js';
import type { TradingNetworks } from './trading/networks.js';
import type { TrainingNetwork } from './training/adam.js';
import type { TrainingHistory } from './training/history.js';
import type { Compute } from './training/parallel.js';

/**
 * A learner's state is all that a checkpoint needs, so its fields are a stored format. Each step draws from a
 * random stream named by its number, so no generator is saved.
 */
export interface LearnerState {
  readonly history: TrainingHistory;
}

/** In the hour-ahead market, every learner first trains the forecaster. */
export interface ForecastingState extends LearnerState {
  readonly forecaster: TrainingNetwork;
}

export interface LearnedPolicy {
  readonly networks: PolicyNetworks | TradingNetworks;
  readonly typicalDay: TypicalDay;
  readonly design: Design;
  readonly designRange: DesignRange;
  readonly history: TrainingHistory;
}

/** In rough milliseconds on one thread, for the estimate of time left and for whether more threads would help. */
export interface TrainingCost {
  readonly total: number;
  /** The part that an earlier run did. */
  readonly done: number;
}

/** A piece of work that has just ended. Its `state`, where it has one, is safe to resume from. */
export interface TrainingStep<State> {
  readonly stage: string;
  readonly cost: number;
  readonly state?: State;
}

/** Training yields after each step, so that its caller can show progress, save it or stop it. */
export type Training<State, Value> = Generator<
  TrainingStep<State> | { readonly waitFor: Promise<unknown> },
  Value,
  unknown
>;

/** Hands a promise to the caller, who resumes training with its value. */
export function* waitFor<Value>(promise: Promise<Value>): Training<never, Value> {
  return (yield { waitFor: promise }) as Value;
}

/** What a learner needs from outside the core. */
export interface LearnerTools {
  readonly compute: Compute;
  readonly startActors: StartActors;
}

export interface Learner<State extends LearnerState = LearnerState> {
  firstState(problem: TrainingProblem): State;
  /** One for each stage of training. */
  costs(problem: TrainingProblem, start: State): TrainingCost[];
  learn(problem: TrainingProblem, start: State, tools: LearnerTools): Training<State, LearnedPolicy>;
}
