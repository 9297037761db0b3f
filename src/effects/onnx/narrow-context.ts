import { clone, create, fromBinary, toBinary } from '@bufbuild/protobuf';
import {
  AttributeProto_AttributeType as AttributeType,
  ModelProtoSchema,
  NodeProtoSchema,
  TensorProto_DataType as DataType,
  TensorProtoSchema,
  type GraphProto,
  type NodeProto,
  type TensorProto,
} from 'onnx-buf';
import type { Model } from './model-file.js';

const CONTEXT = 'context';
const WIDE_CONTEXT = 'wide_context';

const bytesOfIndex = (index: number): Uint8Array<ArrayBuffer> =>
  new Uint8Array(BigInt64Array.of(BigInt(index)).buffer);

const indexTensor = (name: string, index: number): TensorProto =>
  create(TensorProtoSchema, { name, dims: [1n], dataType: DataType.INT64, rawData: bytesOfIndex(index) });

const constantsOf = (graph: GraphProto, { input }: NodeProto): (TensorProto | undefined)[] =>
  input.slice(1).map((name) => graph.initializer.find((each) => each.name === name));

/** A slice's constants are its start, its end and its axis. */
function takesFirstColumn(graph: GraphProto, slice: NodeProto): boolean {
  const given = constantsOf(graph, slice).map((constant) => constant?.rawData.join());
  return given.join() === [0, 1, 1].map((index) => bytesOfIndex(index).join()).join();
}

function setContextColumns(graph: GraphProto, columns: number): void {
  const type = [...graph.input, ...graph.output].find(({ name }) => name === CONTEXT)?.type?.value;
  if (type?.case === 'tensorType' && type.value.shape)
    type.value.shape.dim[1].value = { case: 'dimValue', value: BigInt(columns) };
}

/** The forecaster ends with the nodes that read its context, and gives their outputs side by side in its place. */
function appendReaders(forecaster: GraphProto, actor: GraphProto, readers: readonly NodeProto[]): void {
  const moved = readers.map((node) => clone(NodeProtoSchema, node));
  const widened = (name: string): string => (name === CONTEXT ? WIDE_CONTEXT : name);
  forecaster.node.push(...moved);
  for (const node of forecaster.node)
    [node.input, node.output] = [node.input.map(widened), node.output.map(widened)];
  forecaster.initializer.push(...(readers.flatMap((node) => constantsOf(actor, node)) as TensorProto[]));
  forecaster.node.push(
    create(NodeProtoSchema, {
      name: 'narrow_context',
      opType: 'Concat',
      input: moved.map(({ output }) => output[0]),
      output: [CONTEXT],
      attribute: [{ name: 'axis', type: AttributeType.INT, i: 1n }],
    }),
  );
}

/** The actor reads the product from its context, after the first column, and no longer works it out. */
function replaceProduct(actor: GraphProto, product: NodeProto, columns: number): void {
  const bounds = [
    indexTensor('market_start', 1),
    indexTensor('market_end', columns),
    indexTensor('market_axis', 1),
  ];
  actor.initializer = [...actor.initializer.filter(({ name }) => !product.input.includes(name)), ...bounds];
  product.opType = 'Slice';
  product.input = [CONTEXT, ...bounds.map(({ name }) => name)];
}

/**
 * The same policy, cut one layer later. The actor's largest product reads nothing but the context, so the forecaster
 * can do it once for each row, however many plants then play that row, and the context shrinks to its result. The
 * actions are the same. A model that would not gain, or is laid out otherwise, is given back as it is.
 */
export function withNarrowContext(model: Model): Model {
  const [forecaster, actor] = [model.forecaster, model.actor].map((bytes) =>
    fromBinary(ModelProtoSchema, bytes),
  );
  const [forecasterGraph, actorGraph] = [forecaster.graph as GraphProto, actor.graph as GraphProto];
  const readers = actorGraph.node.filter(({ input }) => input.includes(CONTEXT));
  const [slice, product] = ['Slice', 'Gemm'].map((type) => readers.find(({ opType }) => opType === type));
  if (readers.length !== 2 || !slice || !product || !takesFirstColumn(actorGraph, slice)) return model;
  const [kernel, bias] = constantsOf(actorGraph, product);
  if (!kernel || !bias || product.attribute.length > 0) return model;
  const [wideColumns, units] = kernel.dims.map(Number);
  const columns = 1 + units;
  if (columns >= wideColumns) return model;

  appendReaders(forecasterGraph, actorGraph, [slice, product]);
  replaceProduct(actorGraph, product, columns);
  for (const graph of [forecasterGraph, actorGraph]) setContextColumns(graph, columns);
  return {
    ...model,
    forecaster: toBinary(ModelProtoSchema, forecaster),
    actor: toBinary(ModelProtoSchema, actor),
  };
}
