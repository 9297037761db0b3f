import { createHash } from 'node:crypto';
import { clone, create, fromBinary, toBinary } from '@bufbuild/protobuf';
import * as E from 'fp-ts/lib/Either.js';
import { pipe } from 'fp-ts/lib/function.js';
import {
  GraphProtoSchema,
  ModelProtoSchema,
  ValueInfoProtoSchema,
  type GraphProto,
  type ModelProto,
  type ValueInfoProto,
} from 'onnx-buf';
import type { ModelCard } from '../../core/learning/model-card.js';
import { act } from '../../core/learning/networks/actor.js';
import { encode } from '../../core/learning/networks/encoder.js';
import { runForecaster } from '../../core/learning/networks/forecaster.js';
import { HISTORY_HOURS, LATEST_ROWS } from '../../core/learning/networks/past.js';
import type { PolicyNetworks } from '../../core/learning/networks/policy-networks.js';
import { layerOf } from '../../core/learning/networks/weights.js';
import type { TradingNetworks } from '../../core/learning/trading/networks.js';
import { ACTION_SIZE } from '../../core/market/action.js';
import { DESIGN_PARTS } from '../../core/plant/design.js';
import { isTwoSettlement } from '../../core/scenario/scenario.js';
import { CHANNELS } from '../../core/series/series.js';
import { MEGABYTE } from '../../core/validation/bytes.js';
import { refuse, type Checked } from '../../core/validation/checked.js';
import { VERSION } from '../package.js';
import { batchedTensor, newGraphBuilder } from './graph-builder.js';
import {
  cardFrom,
  checkModelVersion,
  CHECKSUM_KEY,
  INPUT_MEANINGS,
  isOurKey,
  metadataOf,
  OUTPUT_MEANINGS,
} from './metadata.js';
import { OPERATOR_TENSORS, PLANNER_TENSORS, TRADING_MEANINGS, tradingGraph } from './trading-graph.js';

export const MAX_MODEL_BYTES = 50 * MEGABYTE;
const OPSET = 17n;
const IR_VERSION = 8n;

const MEANINGS = { ...INPUT_MEANINGS, ...OUTPUT_MEANINGS };

const batchOf = (name: keyof typeof MEANINGS, ...sizes: readonly number[]): ValueInfoProto =>
  batchedTensor(name, MEANINGS[name], ...sizes);

function policyGraph({ forecaster, actor, contextKind, shape }: PolicyNetworks): GraphProto {
  const graph = newGraphBuilder();
  const past = encode(graph.ops, graph.flatten('history'), graph.flatten('latest'));
  const seen = runForecaster(graph.ops, forecaster, past, contextKind);
  graph.name(seen.forecast, 'forecast');
  const context = graph.name(seen.context, 'context');
  graph.name(act(graph.ops, actor, shape, { context, soc: 'soc', design: 'design' }), 'action');
  return create(GraphProtoSchema, {
    name: 'policy',
    node: graph.nodes,
    initializer: graph.initializers,
    input: [
      batchOf('history', HISTORY_HOURS, CHANNELS.length),
      batchOf('latest', LATEST_ROWS, CHANNELS.length),
      batchOf('soc', 1),
      batchOf('design', DESIGN_PARTS.length),
    ],
    output: [
      batchOf('action', ACTION_SIZE),
      batchOf('forecast', CHANNELS.length),
      batchOf('context', layerOf(actor, 'market').kernel.rows),
    ],
  });
}

/** A flipped bit in a weight would otherwise load, run, and give a wrong number. */
function checksumOf(graph: GraphProto, metadata: Iterable<readonly [string, string]>): string {
  const covered = [...metadata].filter(([key]) => isOurKey(key) && key !== CHECKSUM_KEY);
  return createHash('sha256')
    .update(toBinary(GraphProtoSchema, graph))
    .update(JSON.stringify(covered))
    .digest('hex');
}

export function writeModel(networks: PolicyNetworks | TradingNetworks, card: ModelCard): Uint8Array {
  const [graph, metadata] =
    'planner' in networks
      ? [tradingGraph(networks), metadataOf('two-settlement', card, TRADING_MEANINGS)]
      : [
          policyGraph(networks),
          metadataOf('hour-ahead', card, { inputs: INPUT_MEANINGS, outputs: OUTPUT_MEANINGS }),
        ];
  metadata.push([CHECKSUM_KEY, checksumOf(graph, metadata)]);
  return toBinary(
    ModelProtoSchema,
    create(ModelProtoSchema, {
      irVersion: IR_VERSION,
      opsetImport: [{ domain: '', version: OPSET }],
      producerName: 'sunstack',
      producerVersion: VERSION,
      graph,
      metadataProps: metadata.map(([key, value]) => ({ key, value })),
    }),
  );
}

/** The part of a graph that leads from some of its tensors to others, as a model of its own. */
function cut(
  model: ModelProto,
  graph: GraphProto,
  inputs: readonly string[],
  outputs: readonly string[],
): Uint8Array {
  const needed = new Set(outputs);
  const node = graph.node
    .toReversed()
    .filter((each) => {
      const kept = each.output.some((name) => needed.has(name) && !inputs.includes(name));
      if (kept) each.input.forEach((name) => needed.add(name));
      return kept;
    })
    .reverse();
  // Each input gets a batch size of its own, so that one row of context can serve many plants.
  const named = (names: readonly string[]): ValueInfoProto[] =>
    [...graph.input, ...graph.output]
      .filter(({ name }) => names.includes(name))
      .map((info) => {
        const copy = clone(ValueInfoProtoSchema, info);
        const { value } = copy.type ?? {};
        if (value?.case === 'tensorType' && value.value.shape)
          value.value.shape.dim[0].value = { case: 'dimParam', value: `${info.name}_rows` };
        return copy;
      });
  const initializer = graph.initializer.filter(({ name }) => needed.has(name));
  return toBinary(ModelProtoSchema, {
    ...model,
    metadataProps: [],
    graph: { ...graph, node, initializer, input: named(inputs), output: named(outputs) },
  });
}

/** An hour-ahead model's file, cut at `context` so that the forecaster runs once for a series and only the actor each step. */
export interface Model {
  readonly card: ModelCard;
  readonly forecaster: Uint8Array;
  readonly actor: Uint8Array;
}

/** A two-settlement model's file, cut into its two networks. */
export interface TradingModelFile {
  readonly card: ModelCard;
  readonly planner: Uint8Array;
  readonly operator: Uint8Array;
}

export type StoredModel = Model | TradingModelFile;

export const isTradingModel = (model: StoredModel): model is TradingModelFile => 'planner' in model;

function parseOnnx(source: string, bytes: Uint8Array): Checked<{ model: ModelProto; graph: GraphProto }> {
  const notOnnx = `${source} is damaged, or is not an ONNX model`;
  return E.flatMap(
    E.tryCatch(
      () => fromBinary(ModelProtoSchema, bytes),
      () => [notOnnx],
    ),
    (model) =>
      model.graph === undefined
        ? refuse(`${notOnnx}: it has no graph`)
        : E.right({ model, graph: model.graph }),
  );
}

export const readModel = (source: string, bytes: Uint8Array): Checked<StoredModel> =>
  E.flatMap(parseOnnx(source, bytes), ({ model, graph }) => {
    const metadata = new Map(model.metadataProps.map(({ key, value }) => [key, value]));
    return pipe(
      checkModelVersion(source, metadata),
      E.filterOrElse(
        () =>
          metadata.get(CHECKSUM_KEY) === checksumOf(graph, metadata) &&
          model.opsetImport[0]?.version === OPSET,
        (): readonly string[] => [`${source} is damaged: its contents do not match its checksum`],
      ),
      E.flatMap(() => cardFrom(source, metadata)),
      E.map((card) =>
        isTwoSettlement(card.scenario)
          ? {
              card,
              planner: cut(model, graph, PLANNER_TENSORS.inputs, PLANNER_TENSORS.outputs),
              operator: cut(model, graph, OPERATOR_TENSORS.inputs, OPERATOR_TENSORS.outputs),
            }
          : {
              card,
              forecaster: cut(model, graph, ['history', 'latest'], ['forecast', 'context']),
              actor: cut(model, graph, ['context', 'soc', 'design'], ['action']),
            },
      ),
    );
  });
