// Each element-wise operation as SIMD code. All are good to a few units in float32's last place.
import { i32, vector, type WasmCode } from './wasm-binary.js';

const { add, sub, mul, div, min, max } = vector;

export interface MathTools {
  readonly number: (value: number) => WasmCode;
  /** Computes a value once, for code that reads it several times. */
  readonly once: (value: WasmCode, use: (kept: WasmCode) => WasmCode) => WasmCode;
}

const MANTISSA_BITS = i32.of(23);
/** Adding this rounds to a whole number, and leaves that number's float32 exponent in the lowest bits. */
const ROUNDER = 1.5 * 2 ** 23 + 127;
/** Few enough digits of ln 2 that a whole number times it is exact. */
const LN2_HEAD = 355 / 512;
/** Beyond this, e^x leaves float32's normal range. */
const LARGEST_POWER = 87;

/** `coefficients` start from the highest power. */
const polynomial = ({ number }: MathTools, x: WasmCode, coefficients: readonly number[]): WasmCode =>
  coefficients.map(number).reduce((sum, coefficient) => add(mul(sum, x), coefficient));

/** 2^n · e^r, where n is whole and r is small enough for a short Taylor series. */
function exp(tools: MathTools, power: WasmCode): WasmCode {
  const { number, once } = tools;
  return once(min(max(power, number(-LARGEST_POWER)), number(LARGEST_POWER)), (x) =>
    once(add(mul(x, number(Math.LOG2E)), number(ROUNDER)), (rounded) =>
      once(sub(rounded, number(ROUNDER)), (n) =>
        once(sub(sub(x, mul(n, number(LN2_HEAD))), mul(n, number(Math.LN2 - LN2_HEAD))), (r) =>
          mul(
            polynomial(tools, r, [1 / 720, 1 / 120, 1 / 24, 1 / 6, 1 / 2, 1, 1]),
            vector.shiftBitsLeft(rounded, MANTISSA_BITS),
          ),
        ),
      ),
    ),
  );
}

/** For x above 0: n · ln 2 + ln m, where m lies between √½ and √2, and ln m is 2 · atanh((m − 1) / (m + 1)). */
function log(tools: MathTools, value: WasmCode): WasmCode {
  const { number, once } = tools;
  const logNearOne = (m: WasmCode): WasmCode =>
    once(div(sub(m, number(1)), add(m, number(1))), (ratio) =>
      once(mul(ratio, ratio), (square) =>
        mul(ratio, polynomial(tools, square, [2 / 9, 2 / 7, 2 / 5, 2 / 3, 2])),
      ),
    );
  return once(value, (x) =>
    once(vector.shiftBitsRight(vector.subBits(x, number(Math.SQRT1_2)), MANTISSA_BITS), (n) =>
      add(
        once(vector.subBits(x, vector.shiftBitsLeft(n, MANTISSA_BITS)), logNearOne),
        // x − x passes on a NaN, which the work on bits would hide.
        add(mul(vector.fromIntegers(n), number(Math.LN2)), sub(x, x)),
      ),
    ),
  );
}

const oneWhere = ({ number }: MathTools, holds: WasmCode): WasmCode => vector.andBits(holds, number(1));

export const ELEMENT_CODE = {
  add: (_, a, b) => add(a, b),
  sub: (_, a, b) => sub(a, b),
  mul: (_, a, b) => mul(a, b),
  div: (_, a, b) => div(a, b),
  abs: (_, a) => vector.abs(a),
  sqrt: (_, a) => vector.sqrt(a),
  relu: (_, a) => max(a, vector.zero),
  clip: (_, a, low, high) => min(max(a, low), high),
  step: (tools, a) => oneWhere(tools, vector.isAbove(a, vector.zero)),
  sign: (tools, a) =>
    tools.once(a, (x) =>
      sub(oneWhere(tools, vector.isAbove(x, vector.zero)), oneWhere(tools, vector.isBelow(x, vector.zero))),
    ),
  exp,
  log,
  sigmoid: (tools, a) => div(tools.number(1), add(tools.number(1), exp(tools, vector.neg(a)))),
} satisfies Record<string, (tools: MathTools, ...inputs: WasmCode[]) => WasmCode>;

export type ElementOp = keyof typeof ELEMENT_CODE;
