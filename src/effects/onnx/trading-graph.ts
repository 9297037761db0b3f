// The graph of a two-settlement model: the planner and the operator side by side, sharing only the design.
import { create } from '@bufbuild/protobuf';
import { GraphProtoSchema, type GraphProto, type ValueInfoProto } from 'onnx-buf';
import { act } from '../../core/learning/networks/actor.js';
import {
  COMMITMENTS_SIZE,
  HOURS_SEEN,
  operate,
  type TradingNetworks,
} from '../../core/learning/trading/networks.js';
import { OPERATOR_ACTION_SIZE, OPERATOR_PARTS } from '../../core/learning/trading/operator-action.js';
import { OPERATOR_CONTEXT_SIZE } from '../../core/learning/trading/operator-context.js';
import { PLANNER_CONTEXT_SIZE } from '../../core/learning/trading/planner-context.js';
import { ACTION_SIZE } from '../../core/market/action.js';
import { DESIGN_PARTS } from '../../core/plant/design.js';
import { batchedTensor, newGraphBuilder } from './graph-builder.js';
import { INPUT_MEANINGS } from './metadata.js';

export const TRADING_MEANINGS = {
  inputs: {
    planner_context:
      'What is known at gate closure of the hour being planned, starting with its PV forecast.',
    planned_soc: 'The charge that the plan has reached at the start of that hour, as a fraction.',
    operator_context: 'What is known before the interval being offered, starting with its PV forecast.',
    soc: INPUT_MEANINGS.soc,
    commitments: `MW of reserve, reg_up and reg_down for each of ${HOURS_SEEN} hours, from the interval's own. 0 where not yet committed.`,
    design: INPUT_MEANINGS.design,
  },
  outputs: {
    plan: 'Fractions from 0 to 1 for the planned hour: energy, reserve, reg_up, reg_down, store, absorb, swap.',
    offer: `Fractions from 0 to 1 that shape the battery's curve and its dispatch: ${OPERATOR_PARTS.join(', ')}.`,
  },
} as const;

export const PLANNER_TENSORS = { inputs: ['planner_context', 'planned_soc', 'design'], outputs: ['plan'] };
export const OPERATOR_TENSORS = {
  inputs: ['operator_context', 'soc', 'commitments', 'design'],
  outputs: ['offer'],
};

const MEANINGS = { ...TRADING_MEANINGS.inputs, ...TRADING_MEANINGS.outputs };

const batchOf = (name: keyof typeof MEANINGS, size: number): ValueInfoProto =>
  batchedTensor(name, MEANINGS[name], size);

export function tradingGraph({ planner, operator, shape }: TradingNetworks): GraphProto {
  const graph = newGraphBuilder();
  const [design, commitments] = ['design', 'commitments'];
  graph.name(
    act(graph.ops, planner, shape, { context: 'planner_context', soc: 'planned_soc', design }),
    'plan',
  );
  graph.name(
    operate(graph.ops, operator, shape, { context: 'operator_context', soc: 'soc', commitments, design }),
    'offer',
  );
  return create(GraphProtoSchema, {
    name: 'two_settlement_policy',
    node: graph.nodes,
    initializer: graph.initializers,
    input: [
      batchOf('planner_context', PLANNER_CONTEXT_SIZE),
      batchOf('planned_soc', 1),
      batchOf('operator_context', OPERATOR_CONTEXT_SIZE),
      batchOf('soc', 1),
      batchOf('commitments', COMMITMENTS_SIZE),
      batchOf('design', DESIGN_PARTS.length),
    ],
    output: [batchOf('plan', ACTION_SIZE), batchOf('offer', OPERATOR_ACTION_SIZE)],
  });
}
