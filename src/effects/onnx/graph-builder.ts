import { create, type MessageInitShape } from '@bufbuild/protobuf';
import {
  AttributeProto_AttributeType as AttributeType,
  NodeProtoSchema,
  TensorProto_DataType as DataType,
  TensorProtoSchema,
  ValueInfoProtoSchema,
  type AttributeProtoSchema,
  type NodeProto,
  type TensorProto,
  type ValueInfoProto,
} from 'onnx-buf';
import type { Ops } from '../../core/learning/networks/ops.js';
import type { Matrix } from '../../core/math/matrix.js';

/** A tensor's name in the graph, or weights that have yet to be stored in it. */
export type GraphValue = string | Matrix;

type Attributes = Readonly<Record<string, number | readonly number[]>>;

export interface GraphBuilder {
  readonly ops: Ops<GraphValue>;
  readonly flatten: (input: string) => GraphValue;
  /** Gives a result the name by which it leaves the graph. */
  readonly name: (wire: GraphValue, name: string) => string;
  readonly nodes: NodeProto[];
  readonly initializers: TensorProto[];
}

const attributeOf = (
  name: string,
  value: Attributes[string],
): MessageInitShape<typeof AttributeProtoSchema> =>
  typeof value === 'number'
    ? { name, type: AttributeType.INT, i: BigInt(value) }
    : { name, type: AttributeType.INTS, ints: value.map(BigInt) };

/** An input or an output of floats, with a row for each case. */
export function batchedTensor(name: string, docString: string, ...sizes: readonly number[]): ValueInfoProto {
  const dim = [
    { value: { case: 'dimParam', value: 'batch' } } as const,
    ...sizes.map((size) => ({ value: { case: 'dimValue', value: BigInt(size) } }) as const),
  ];
  return create(ValueInfoProtoSchema, {
    name,
    docString,
    type: { value: { case: 'tensorType', value: { elemType: DataType.FLOAT, shape: { dim } } } },
  });
}

/** Rows `start` up to `end` of a matrix, transposed. */
function transposedRows({ columns, values }: Matrix, start: number, end: number): Float32Array {
  const rows = end - start;
  return Float32Array.from(
    { length: rows * columns },
    (_, at) => values[(start + (at % rows)) * columns + Math.floor(at / rows)],
  );
}

/** Writes the networks' operations as nodes of ONNX opset 17, all of which the CUDA provider has. */
export function newGraphBuilder(): GraphBuilder {
  const nodes: NodeProto[] = [];
  const initializers: TensorProto[] = [];

  const store = (dims: readonly number[], values: Float32Array | BigInt64Array): string => {
    const name = `constant_${initializers.length}`;
    const dataType = values instanceof Float32Array ? DataType.FLOAT : DataType.INT64;
    const rawData = new Uint8Array(values.slice().buffer);
    initializers.push(create(TensorProtoSchema, { name, dims: dims.map(BigInt), dataType, rawData }));
    return name;
  };
  const integers = (...values: readonly number[]): string =>
    store([values.length], BigInt64Array.from(values, BigInt));
  const scalar = (value: number): string => store([], Float32Array.of(value));
  const nameOf = (wire: GraphValue): string =>
    typeof wire === 'string' ? wire : store([wire.rows, wire.columns], wire.values);

  const addNode = (
    opType: string,
    inputs: readonly GraphValue[],
    attributes: Attributes,
    output: string[],
  ): void => {
    const attribute = Object.entries(attributes).map(([name, value]) => attributeOf(name, value));
    nodes.push(
      create(NodeProtoSchema, {
        name: `node_${nodes.length}`,
        opType,
        input: inputs.map(nameOf),
        output,
        attribute,
      }),
    );
  };
  const node = (opType: string, inputs: readonly GraphValue[], attributes: Attributes = {}): string => {
    const output = `${opType.toLowerCase()}_${nodes.length}`;
    addNode(opType, inputs, attributes, [output]);
    return output;
  };
  const plain =
    (opType: string) =>
    (...inputs: readonly GraphValue[]): GraphValue =>
      node(opType, inputs);

  const lstm: Ops<GraphValue>['lstm'] = (input, steps, layer) => {
    const { kernel, bias } = layer as { kernel: Matrix; bias: Matrix };
    const units = kernel.columns / 4;
    const inputSize = kernel.rows - units;
    const byStep = node('Transpose', [node('Reshape', [input, integers(0, steps, inputSize)])], {
      perm: [1, 0, 2],
    });
    // ONNX has a second bias for the recurrent product, left at zero.
    const biases = new Float32Array(8 * units);
    biases.set(bias.values);
    const weights = [
      store([1, 4 * units, inputSize], transposedRows(kernel, 0, inputSize)),
      store([1, 4 * units, units], transposedRows(kernel, inputSize, kernel.rows)),
      store([1, 8 * units], biases),
    ];
    const states = [`lstm_hidden_${nodes.length}`, `lstm_cell_${nodes.length}`];
    addNode('LSTM', [byStep, ...weights], { hidden_size: units }, ['', ...states]);
    const [hidden, cell] = states.map((state) => node('Squeeze', [state, integers(0)]));
    return { hidden, cell };
  };

  return {
    nodes,
    initializers,
    flatten: (input) => node('Flatten', [input], { axis: 1 }),
    name: (wire, name) => {
      addNode('Identity', [wire], {}, [name]);
      return name;
    },
    ops: {
      constant: (values) => store([values.length], Float32Array.from(values)),
      table: (rows) => store([rows.length, rows[0].length], Float32Array.from(rows.flat())),
      add: plain('Add'),
      sub: plain('Sub'),
      mul: plain('Mul'),
      div: plain('Div'),
      abs: plain('Abs'),
      sign: plain('Sign'),
      sqrt: plain('Sqrt'),
      log: plain('Log'),
      exp: plain('Exp'),
      relu: plain('Relu'),
      sigmoid: plain('Sigmoid'),
      clip: (a, low, high) => node('Clip', [a, scalar(low), scalar(high)]),
      rowMean: (a) => node('ReduceMean', [a], { axes: [1], keepdims: 1 }),
      columns: (a, start, count) => node('Slice', [a, integers(start), integers(start + count), integers(1)]),
      pick: (a, columns) => node('Gather', [a, integers(...columns)], { axis: 1 }),
      concat: (parts) => node('Concat', parts, { axis: 1 }),
      dense: (input, { kernel, bias }) => node('Gemm', [input, kernel, bias]),
      lstm,
    },
  };
}
