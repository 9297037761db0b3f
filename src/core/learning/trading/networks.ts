// The two-settlement policy. A planner commits each hour of tomorrow, and an operator offers each interval's curve.
import type { Random } from '../../math/random.js';
import type { Design } from '../../plant/design.js';
import type { Scenario } from '../../scenario/scenario.js';
import { act, newActor, PLANT_FEATURE_SIZE, type ActorShape } from '../networks/actor.js';
import type { Ops } from '../networks/ops.js';
import type { Weights } from '../networks/weights.js';
import { OPERATOR_STARTING_LOGITS } from './operator-action.js';
import { OPERATOR_CONTEXT_SIZE } from './operator-context.js';
import { PLANNER_CONTEXT_SIZE } from './planner-context.js';

/** The operator sees the services of this many hours, starting with its own. */
export const HOURS_SEEN = 5;
/** Reserve, regulation up and regulation down. It is not shown q, which changes nothing that it can do. */
export const SERVICES_PER_HOUR = 3;
export const COMMITMENTS_SIZE: number = HOURS_SEEN * SERVICES_PER_HOUR;
export const OPERATOR_FEATURE_SIZE: number = PLANT_FEATURE_SIZE + COMMITMENTS_SIZE;

export interface TradingShape extends ActorShape {
  /** Commitments are given to the operator as multiples of this. */
  readonly commitmentUnitMw: number;
}

export type ByNetwork<T> = Readonly<Record<'planner' | 'operator', T>>;

export const byNetwork = <T>(valueOf: (name: 'planner' | 'operator') => T): ByNetwork<T> => ({
  planner: valueOf('planner'),
  operator: valueOf('operator'),
});

export interface TradingNetworks extends ByNetwork<Weights> {
  readonly shape: TradingShape;
}

/** About the most that a plant can sell at once. */
export const plantMwOf = ({ pvMw, batteryMw }: Design, { connection }: Scenario): number =>
  Math.min(connection.exportLimitMw, pvMw + batteryMw);

/** Energy near the middle of its range, some of each service, and surplus sunshine stored. */
const PLANNER_STARTING_LOGITS: readonly number[] = [0.5, -1, -0.5, 0.5, 1.5, 0, -1];

export const newPlanner = (units: number, hiddenLayers: number, random: Random): Weights =>
  newActor(PLANNER_CONTEXT_SIZE, units, hiddenLayers, random, PLANT_FEATURE_SIZE, PLANNER_STARTING_LOGITS);

export const newOperator = (units: number, hiddenLayers: number, random: Random): Weights =>
  newActor(
    OPERATOR_CONTEXT_SIZE,
    units,
    hiddenLayers,
    random,
    OPERATOR_FEATURE_SIZE,
    OPERATOR_STARTING_LOGITS,
  );

/** The operator's fractions. The planner is a plain actor, which `act` runs on the planned charge. */
export const operate = <T>(
  ops: Ops<T>,
  weights: Readonly<Record<string, T>>,
  shape: TradingShape,
  inputs: Readonly<Record<'context' | 'soc' | 'design' | 'commitments', T>>,
): T =>
  act(ops, weights, shape, inputs, ops.mul(inputs.commitments, ops.constant([1 / shape.commitmentUnitMw])));
