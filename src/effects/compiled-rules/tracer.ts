// Answers the operators in the traceable copy of the rules: see scripts/build/traceable-rules.js. What is known already,
// such as a scenario's settings, is worked out as JavaScript would. The rest becomes WebAssembly for two plants at once.
// Each operation is IEEE 754's in both languages, and none is reordered, so finite inputs give the same numbers.
import { local, pair, type WasmCode } from '../kernels/wasm-binary.js';

/** A number or a condition that differs from plant to plant, or from step to step. */
export class Traced {
  constructor(
    readonly localIndex: number,
    readonly kind: 'number' | 'condition',
  ) {}

  /** A function of `Math` that is not traced, such as `exp`, comes here rather than give a wrong number. */
  [Symbol.toPrimitive](): never {
    return refuse('a function other than Math.min, Math.max or Math.abs');
  }
}

function refuse(what: string): never {
  throw new Error(`the rules cannot be compiled, since they use ${what}`);
}

/** JavaScript's own functions, such as `Number.isFinite` or an array's `some`, would take a symbol for a plain object. */
function callable(callee: (...inputs: never[]) => unknown): unknown {
  const isOwn = Function.prototype.toString.call(callee).includes('[native code]');
  return isOwn && Reflect.get(Math, callee.name) !== callee ? refuse(`JavaScript's ${callee.name}`) : callee;
}

interface Operator {
  readonly known: (a: number, b: number) => number | boolean;
  readonly code: (a: WasmCode, b: WasmCode) => WasmCode;
  readonly gives: Traced['kind'];
  /** A second operand that changes nothing. */
  readonly neutral?: number;
}

const OPERATORS: Readonly<Partial<Record<string, Operator>>> = {
  '+': { known: (a, b) => a + b, code: pair.add, gives: 'number', neutral: 0 },
  '-': { known: (a, b) => a - b, code: pair.sub, gives: 'number', neutral: 0 },
  '*': { known: (a, b) => a * b, code: pair.mul, gives: 'number', neutral: 1 },
  '/': { known: (a, b) => a / b, code: pair.div, gives: 'number' },
  min: { known: Math.min, code: pair.min, gives: 'number', neutral: Infinity },
  max: { known: Math.max, code: pair.max, gives: 'number', neutral: -Infinity },
  '===': { known: (a, b) => a === b, code: pair.equals, gives: 'condition' },
  '!==': { known: (a, b) => a !== b, code: pair.differs, gives: 'condition' },
  '<': { known: (a, b) => a < b, code: pair.isBelow, gives: 'condition' },
  '>': { known: (a, b) => a > b, code: pair.isAbove, gives: 'condition' },
  '<=': { known: (a, b) => a <= b, code: pair.isAtMost, gives: 'condition' },
  '>=': { known: (a, b) => a >= b, code: pair.isAtLeast, gives: 'condition' },
};

type Later = () => unknown;

export interface Tracer {
  readonly Math: object;
  readonly operate: (operator: string, a: unknown, b: unknown) => unknown;
  readonly negate: (a: unknown) => unknown;
  readonly not: (a: unknown) => unknown;
  readonly and: (a: unknown, b: Later) => unknown;
  readonly or: (a: unknown, b: Later) => unknown;
  readonly choose: (condition: unknown, yes: Later, no: Later) => unknown;
  readonly callable: typeof callable;
  readonly refuse: typeof refuse;
  /** A symbol for the numbers that `code` loads. */
  readonly input: (code: WasmCode) => Traced;
  /** The code that gives a number, once `statements` have run. */
  readonly codeOf: (value: unknown) => WasmCode;
  /** Each sets one local, from `firstLocal` upwards. */
  readonly statements: readonly WasmCode[];
}

const kindOf = (value: unknown): string =>
  value instanceof Traced ? value.kind : typeof value === 'boolean' ? 'condition' : typeof value;

const isPowerOfTwo = (value: unknown): value is number =>
  typeof value === 'number' &&
  value >= 2 ** -20 &&
  value <= 2 ** 20 &&
  2 ** Math.round(Math.log2(value)) === value;

export function startTracer(firstLocal: number): Tracer {
  const statements: WasmCode[] = [];
  const written = new Map<string, Traced>();

  /** The rules work out the same margins several times, and the code does so once. */
  const emit = (code: WasmCode, kind: Traced['kind']): Traced => {
    const key = String(code);
    const traced = written.get(key) ?? new Traced(firstLocal + statements.length, kind);
    if (!written.has(key)) statements.push(local.set(traced.localIndex, code));
    written.set(key, traced);
    return traced;
  };

  const codeOf = (value: unknown, kind: string = 'number'): WasmCode => {
    if (kindOf(value) !== kind) refuse(`a ${kindOf(value)} as a ${kind}`);
    if (value instanceof Traced) return local.get(value.localIndex);
    if (typeof value === 'boolean') return pair.allOrNoBits(value);
    return typeof value === 'number' ? pair.of(value) : refuse(`a choice between two of type ${kind}`);
  };

  const operate: Tracer['operate'] = (name, a, b) => {
    const { known, code, gives, neutral } = OPERATORS[name] ?? refuse(name);
    if (!(a instanceof Traced || b instanceof Traced)) return known(a as number, b as number);
    // A step's time is that of its longest chain of operations, so these exact short cuts count.
    if (name === '/' && isPowerOfTwo(b)) return operate('*', a, 1 / b);
    if (kindOf(a) === 'number' && b === neutral && neutral !== undefined) return a;
    return emit(code(codeOf(a), codeOf(b)), gives);
  };

  const choose: Tracer['choose'] = (condition, yes, no) => {
    if (!(condition instanceof Traced)) return condition ? yes() : no();
    const [a, b] = [yes(), no()];
    const kind = kindOf(a) as Traced['kind'];
    return emit(pair.choose(codeOf(a, kind), codeOf(b, kind), codeOf(condition, 'condition')), kind);
  };

  const extreme =
    (name: 'min' | 'max') =>
    (...values: unknown[]): unknown =>
      values.reduce((a, b) => operate(name, a, b));
  const abs = (a: unknown): unknown =>
    a instanceof Traced ? emit(pair.abs(codeOf(a)), 'number') : Math.abs(a as number);

  return {
    Math: Object.assign(Object.create(Math) as object, {
      min: extreme('min'),
      max: extreme('max'),
      abs,
    }),
    operate,
    negate: (a) => (a instanceof Traced ? emit(pair.neg(codeOf(a)), 'number') : -(a as number)),
    not: (a) =>
      choose(
        a,
        () => false,
        () => true,
      ),
    and: (a, b) => choose(a, b, () => a),
    or: (a, b) => choose(a, () => a, b),
    choose,
    callable,
    refuse,
    input: (code) => emit(code, 'number'),
    codeOf,
    statements,
  };
}
