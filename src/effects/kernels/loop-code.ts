// The SIMD function for one loop. Every size and stride is a constant in it, and every address a parameter.
import { range } from '../../core/math/lists.js';
import type { KernelLoop, LoopFormula, Placement } from './plan.js';
import { ELEMENT_CODE, type MathTools } from './simd-math.js';
import { doWhile, i32, local, vector, type WasmCode, type WasmFunction } from './wasm-binary.js';

export const NUMBER_BYTES = Float32Array.BYTES_PER_ELEMENT;
const LANES = 4;
/** A product keeps this many vectors of sums in registers, over at most this many rows. x64 has 16 registers. */
const [TILE_SUMS, TILE_ROWS] = [8, 4];

type LoopProduct = Extract<LoopFormula, { kind: 'product' }>;

const partsOf = (formula: LoopFormula): LoopFormula[] =>
  formula.kind === 'element' ? formula.inputs.flatMap(partsOf) : [formula];

/** The places that a loop's function takes the addresses of, in order. The kernel's numbers come after them. */
export const placesIn = (loop: KernelLoop): Placement[] => [
  loop.to,
  ...('from' in loop
    ? [loop.from]
    : partsOf(loop.formula).flatMap((part) =>
        part.kind === 'read' ? [part.from] : part.kind === 'product' ? [part.a, part.b] : [],
      )),
];

const bytesTo = ({ rowStride, columnStride }: Placement, row: number, column: number): number =>
  NUMBER_BYTES * (row * rowStride + column * columnStride);

/** A corner of the part of a table that is being worked on. */
interface TileCorner {
  readonly row: WasmCode;
  readonly column: WasmCode;
}

interface FunctionWriter extends MathTools {
  readonly newLocal: (type: 'i32' | 'vector') => number;
  readonly addressOf: (place: Placement, corner: TileCorner) => WasmCode;
  /** Runs `body` for `count` values, from `start` in steps of `stride`. */
  readonly repeat: (
    start: number,
    count: number,
    stride: number,
    body: (index: WasmCode) => WasmCode,
  ) => WasmCode;
}

function writerFor(
  places: readonly Placement[],
  locals: ('i32' | 'vector')[],
  indexOfNumber: (value: number) => number,
): FunctionWriter {
  const newLocal: FunctionWriter['newLocal'] = (type) => places.length + locals.push(type);
  return {
    newLocal,
    // Reading a number from memory is one instruction, where V8 builds a vector constant in several.
    number: (value) => vector.loadOne(local.get(places.length), NUMBER_BYTES * indexOfNumber(value)),
    once: (value, use) => {
      const kept = newLocal('vector');
      return [local.set(kept, value), use(local.get(kept))];
    },
    addressOf: (place, { row, column }) =>
      i32.add(
        i32.add(local.get(places.indexOf(place)), i32.mul(row, i32.of(bytesTo(place, 1, 0)))),
        i32.mul(column, i32.of(bytesTo(place, 0, 1))),
      ),
    repeat: (start, count, stride, body) => {
      if (count <= 1) return count === 0 ? [] : body(i32.of(start));
      const index = newLocal('i32');
      const turn = [body(local.get(index)), local.set(index, i32.add(local.get(index), i32.of(stride)))];
      const isUnfinished = i32.differs(local.get(index), i32.of(start + count * stride));
      return [local.set(index, i32.of(start)), doWhile(turn, isUnfinished)];
    },
  };
}

/** `rows` rows, each with a vector that starts at each of `columns`. With one lane, a vector is one number. */
interface LoopTile extends TileCorner {
  readonly rows: number;
  readonly columns: readonly number[];
  readonly lanes: number;
}

const readAt = (place: Placement, address: WasmCode, lanes: number, row: number, column: number): WasmCode =>
  (lanes === LANES && place.columnStride === 1 ? vector.load : vector.loadOne)(
    address,
    bytesTo(place, row, column),
  );

/** Adds up a product in `sums`. Terms are always added in order, so a number does not depend on its tile. */
function productCode(
  { newLocal, addressOf, repeat }: FunctionWriter,
  { a, b, depth }: LoopProduct,
  tile: LoopTile,
  sums: readonly (readonly number[])[],
): WasmCode {
  const [inA, inB, fromA] = [newLocal('i32'), newLocal('i32'), newLocal('vector')];
  const fromB = tile.columns.map(() => newLocal('vector'));
  // One term in each turn: given more, V8 loads them all first, and runs out of registers.
  const addTerm = (): WasmCode => [
    tile.columns.map((column, at) => local.set(fromB[at], readAt(b, local.get(inB), tile.lanes, 0, column))),
    sums.map((sumsOfRow, row) => [
      local.set(fromA, vector.loadOne(local.get(inA), bytesTo(a, row, 0))),
      sumsOfRow.map((sum, at) =>
        local.set(sum, vector.add(local.get(sum), vector.mul(local.get(fromA), local.get(fromB[at])))),
      ),
    ]),
    local.set(inA, i32.add(local.get(inA), i32.of(bytesTo(a, 0, 1)))),
    local.set(inB, i32.add(local.get(inB), i32.of(bytesTo(b, 1, 0)))),
  ];
  return [
    sums.flat().map((sum) => local.set(sum, vector.zero)),
    local.set(inA, addressOf(a, { row: tile.row, column: i32.of(0) })),
    local.set(inB, addressOf(b, { row: i32.of(0), column: tile.column })),
    repeat(0, depth, 1, addTerm),
  ];
}

function tileCode(writer: FunctionWriter, to: Placement, formula: LoopFormula, tile: LoopTile): WasmCode {
  const product = partsOf(formula).find((part) => part.kind === 'product');
  const sums = range(tile.rows).map(() => tile.columns.map(() => writer.newLocal('vector')));
  const valueAt = (part: LoopFormula, row: number, at: number): WasmCode => {
    switch (part.kind) {
      case 'number':
        return writer.number(part.value);
      case 'read':
        return readAt(part.from, writer.addressOf(part.from, tile), tile.lanes, row, tile.columns[at]);
      case 'product':
        return local.get(sums[row][at]);
      case 'element': {
        const code: (tools: MathTools, ...inputs: WasmCode[]) => WasmCode = ELEMENT_CODE[part.op];
        return code(writer, ...part.inputs.map((input) => valueAt(input, row, at)));
      }
    }
  };
  const store = tile.lanes === LANES ? vector.store : vector.storeOne;
  return [
    product ? productCode(writer, product, tile, sums) : [],
    range(tile.rows).map((row) =>
      tile.columns.map((column, at) =>
        store(writer.addressOf(to, tile), bytesTo(to, row, column), valueAt(formula, row, at)),
      ),
    ),
  ];
}

function formulaCode(
  writer: FunctionWriter,
  { shape: [rows, columns], to, formula }: Extract<KernelLoop, { formula: unknown }>,
): WasmCode {
  const parts = partsOf(formula);
  const isScattered = parts.some((part) => part.kind === 'read' && part.from.columnStride > 1);
  const lanes = columns < LANES || isScattered ? 1 : LANES;
  const hasProduct = parts.some(({ kind }) => kind === 'product');

  const bandCode = (row: WasmCode, bandRows: number): WasmCode => {
    const tileColumns = lanes * (hasProduct ? Math.floor(TILE_SUMS / bandRows) : 2);
    const tileAt = (column: WasmCode, starts: readonly number[]): WasmCode =>
      tileCode(writer, to, formula, { row, column, rows: bandRows, columns: starts, lanes });
    const starts = (width: number): number[] => range(Math.ceil(width / lanes)).map((at) => at * lanes);
    const left = columns % tileColumns;
    // The last vector is drawn back to end with the row, so it writes a few numbers a second time.
    const lastStarts = starts(left).map((start) => Math.min(columns - left + start, columns - lanes));
    return [
      writer.repeat(0, Math.floor(columns / tileColumns), tileColumns, (column) =>
        tileAt(column, starts(tileColumns)),
      ),
      left > 0 ? tileAt(i32.of(0), lastStarts) : [],
    ];
  };

  const bandRows = hasProduct ? TILE_ROWS : 1;
  const left = rows % bandRows;
  return [
    writer.repeat(0, Math.floor(rows / bandRows), bandRows, (row) => bandCode(row, bandRows)),
    left > 0 ? bandCode(i32.of(rows - left), left) : [],
  ];
}

const pickCode = (
  { addressOf, repeat }: FunctionWriter,
  { shape: [rows], to, from, columns }: Extract<KernelLoop, { from: unknown }>,
): WasmCode =>
  repeat(0, rows, 1, (row) => {
    const [target, source] = [to, from].map((place) => addressOf(place, { row, column: i32.of(0) }));
    return columns.map((column, at) =>
      vector.storeOne(target, bytesTo(to, 0, at), vector.loadOne(source, bytesTo(from, 0, column))),
    );
  });

/** `indexOfNumber` finds a constant among the kernel's numbers, and adds it if it is new. */
export function loopFunction(loop: KernelLoop, indexOfNumber: (value: number) => number): WasmFunction {
  const places = placesIn(loop);
  const locals: ('i32' | 'vector')[] = [];
  const writer = writerFor(places, locals, indexOfNumber);
  const body = 'from' in loop ? pickCode(writer, loop) : formulaCode(writer, loop);
  return { parameters: places.length + 1, locals, body };
}
