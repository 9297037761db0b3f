// The few parts of WebAssembly's binary format that the kernels use. It has no relaxed SIMD, whose fused
// multiply-add would round differently from one machine and Node to the next.

/** Bytes, nested as they were put together. */
export type WasmCode = number | readonly WasmCode[];

function unsigned(value: number): number[] {
  const [low, rest] = [value & 0x7f, value >>> 7];
  return rest === 0 ? [low] : [low | 0x80, ...unsigned(rest)];
}

function signed(value: number): number[] {
  const [low, rest] = [value & 0x7f, value >> 7];
  return rest === (low & 0x40 ? -1 : 0) ? [low] : [low | 0x80, ...signed(rest)];
}

function bytesOf(code: WasmCode, bytes: number[] = []): number[] {
  if (typeof code === 'number') bytes.push(code);
  else for (const part of code) bytesOf(part, bytes);
  return bytes;
}

const [I32, V128] = [0x7f, 0x7b];
const END = 0x0b;
/** A promise of no alignment, then an offset in bytes. */
const memoryAt = (offsetBytes: number): WasmCode => [0, unsigned(offsetBytes)];
const simd = (opcode: number, ...operands: WasmCode[]): WasmCode => [operands, 0xfd, unsigned(opcode)];
const unary = (opcode: number) => (a: WasmCode) => simd(opcode, a);
const binary = (opcode: number) => (a: WasmCode, b: WasmCode) => simd(opcode, a, b);

export const local = {
  get: (index: number): WasmCode => [0x20, unsigned(index)],
  set: (index: number, value: WasmCode): WasmCode => [value, 0x21, unsigned(index)],
};

export const i32 = {
  of: (value: number): WasmCode => [0x41, signed(value)],
  global: (index: number): WasmCode => [0x23, unsigned(index)],
  add: (a: WasmCode, b: WasmCode): WasmCode => [a, b, 0x6a],
  mul: (a: WasmCode, b: WasmCode): WasmCode => [a, b, 0x6c],
  differs: (a: WasmCode, b: WasmCode): WasmCode => [a, b, 0x47],
  load: (address: WasmCode, offsetBytes: number): WasmCode => [address, 0x28, memoryAt(offsetBytes)],
};

/** Four float32 numbers at once. */
export const vector = {
  zero: [simd(0x0c), new Array<number>(16).fill(0)] as WasmCode,
  load: (address: WasmCode, offsetBytes: number): WasmCode => [simd(0x00, address), memoryAt(offsetBytes)],
  /** One number, in all four lanes. */
  loadOne: (address: WasmCode, offsetBytes: number): WasmCode => [simd(0x09, address), memoryAt(offsetBytes)],
  store: (address: WasmCode, offsetBytes: number, value: WasmCode): WasmCode => [
    simd(0x0b, address, value),
    memoryAt(offsetBytes),
  ],
  storeOne: (address: WasmCode, offsetBytes: number, value: WasmCode): WasmCode => [
    simd(0x5a, address, value),
    memoryAt(offsetBytes),
    0,
  ],
  /** These two give all bits where they hold, and none where they do not. */
  isBelow: binary(0x43),
  isAbove: binary(0x44),
  andBits: binary(0x4e),
  abs: unary(0xe0),
  neg: unary(0xe1),
  sqrt: unary(0xe3),
  add: binary(0xe4),
  sub: binary(0xe5),
  mul: binary(0xe6),
  div: binary(0xe7),
  /** These two pass on a NaN in their first operand. */
  min: binary(0xea),
  max: binary(0xeb),
  shiftBitsLeft: binary(0xab),
  shiftBitsRight: binary(0xac),
  subBits: binary(0xb1),
  fromIntegers: unary(0xfa),
};

function bytesOfFloat64(value: number): number[] {
  const bytes = new Uint8Array(8);
  new DataView(bytes.buffer).setFloat64(0, value, true);
  return [...bytes];
}

/** Two float64 numbers at once. Each operation rounds as JavaScript's does. */
export const pair = {
  of: (value: number): WasmCode => [simd(0x0c), bytesOfFloat64(value), bytesOfFloat64(value)],
  allOrNoBits: (all: boolean): WasmCode => [simd(0x0c), new Array<number>(16).fill(all ? 0xff : 0)],
  load: vector.load,
  loadApart: (first: WasmCode, firstOffset: number, second: WasmCode, secondOffset: number): WasmCode => [
    simd(0x57, second, simd(0x5d, first), memoryAt(firstOffset)),
    memoryAt(secondOffset),
    1,
  ],
  store: vector.store,
  storeAsFloat32: (address: WasmCode, offsetBytes: number, value: WasmCode): WasmCode => [
    simd(0x5b, address, simd(0x5e, value)),
    memoryAt(offsetBytes),
    0,
  ],
  /** These six give all bits where they hold, and none where they do not. */
  equals: binary(0x47),
  differs: binary(0x48),
  isBelow: binary(0x49),
  isAbove: binary(0x4a),
  isAtMost: binary(0x4b),
  isAtLeast: binary(0x4c),
  choose: (yes: WasmCode, no: WasmCode, holds: WasmCode): WasmCode => simd(0x52, yes, no, holds),
  abs: unary(0xec),
  neg: unary(0xed),
  add: binary(0xf0),
  sub: binary(0xf1),
  mul: binary(0xf2),
  div: binary(0xf3),
  /** Unlike JavaScript's, these two give their first operand where either is NaN or both are 0. They take half the time. */
  min: binary(0xf6),
  max: binary(0xf7),
};

export const doWhile = (body: WasmCode, condition: WasmCode): WasmCode => [
  0x03,
  0x40,
  body,
  condition,
  0x0d,
  0,
  END,
];

export const callFunction = (index: number, args: readonly WasmCode[]): WasmCode => [
  args,
  0x10,
  unsigned(index),
];

/** Its parameters are all `i32`, and it returns nothing. */
export interface WasmFunction {
  readonly parameters: number;
  /** The locals that follow the parameters. */
  readonly locals: readonly ('i32' | 'vector')[];
  readonly body: WasmCode;
}

const listOf = (items: readonly WasmCode[]): WasmCode => [unsigned(items.length), items];
const withSize = (code: WasmCode): WasmCode => listOf(bytesOf(code));
const nameOf = (name: string): WasmCode => listOf([...Buffer.from(name)]);
const section = (id: number, items: readonly WasmCode[]): WasmCode => [id, withSize(listOf(items))];

/** A module that imports `env.memory` and the `i32` constants `env.0`, `env.1`, …, and exports its last function as `run`. */
export function wasmModuleBytes(
  functions: readonly WasmFunction[],
  globals: number,
): Uint8Array<ArrayBuffer> {
  const types = functions.map(({ parameters }) => [0x60, listOf(new Array<number>(parameters).fill(I32)), 0]);
  const imports = [
    [nameOf('env'), nameOf('memory'), 0x02, 0, 0],
    ...Array.from({ length: globals }, (_, index) => [nameOf('env'), nameOf(String(index)), 0x03, I32, 0]),
  ];
  const bodies = functions.map(({ locals, body }) =>
    withSize([listOf(locals.map((type) => [1, type === 'i32' ? I32 : V128])), body, END]),
  );
  return Uint8Array.from(
    bytesOf([
      [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
      section(1, types),
      section(2, imports),
      section(
        3,
        functions.map((_, index) => unsigned(index)),
      ),
      section(7, [[nameOf('run'), 0x00, unsigned(functions.length - 1)]]),
      section(10, bodies),
    ]),
  );
}
