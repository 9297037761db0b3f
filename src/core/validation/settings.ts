import { closest } from 'fastest-levenshtein';
import * as E from 'fp-ts/lib/Either.js';
import * as RR from 'fp-ts/lib/ReadonlyRecord.js';
import { collectingProblems, refuse, type Checked } from './checked.js';
import { parseDecimal } from './decimal.js';
import { isRecord } from './records.js';
import { shortened, shown } from './shown.js';

export interface Field<T> {
  readonly default: T;
  readonly description: string;
  /** The allowed values in words, to follow "must be". */
  readonly allowed: string;
  readonly accepts: (value: unknown) => value is T;
}

export interface Schema {
  readonly [key: string]: Field<unknown> | Schema;
}

export type Values<S> = { readonly [K in keyof S]: S[K] extends Field<infer T> ? T : Values<S[K]> };

export type Overrides<T> = { readonly [K in keyof T]?: T[K] extends object ? Overrides<T[K]> : T[K] };

export const numberField = (value: number, min: number, max: number, description: string): Field<number> => ({
  default: value,
  description,
  allowed: `a number from ${min} to ${max}`,
  accepts: (given): given is number => typeof given === 'number' && given >= min && given <= max,
});

export const wholeField = (value: number, min: number, max: number, description: string): Field<number> => ({
  default: value,
  description,
  allowed: `a whole number from ${min} to ${max}`,
  accepts: (given): given is number =>
    typeof given === 'number' && Number.isInteger(given) && given >= min && given <= max,
});

/** A number that is absent (null) unless set. */
export const optionalField = (min: number, max: number, description: string): Field<number | null> => {
  const present = numberField(min, min, max, description);
  return {
    default: null,
    description,
    allowed: `${present.allowed}, or null`,
    accepts: (given): given is number | null => given === null || present.accepts(given),
  };
};

export const choiceField = <const T extends string | boolean>(
  choices: readonly [T, ...T[]],
  description: string,
): Field<T> => ({
  default: choices[0],
  description,
  allowed: choices.join(' or '),
  accepts: (given): given is T => choices.includes(given as T),
});

const isField = (node: Field<unknown> | Schema): node is Field<unknown> => typeof node.accepts === 'function';

export const listFields = (schema: Schema, prefix = ''): (readonly [string, Field<unknown>])[] =>
  Object.entries(schema).flatMap(([key, node]) =>
    isField(node) ? [[prefix + key, node] as const] : listFields(node, `${prefix}${key}.`),
  );

export const defaultsOf = <S extends Schema>(schema: S): Values<S> =>
  RR.map((node: Field<unknown> | Schema): unknown => (isField(node) ? node.default : defaultsOf(node)))(
    schema,
  ) as Values<S>;

const nearestPath = (root: Schema, path: string): string => {
  const paths = listFields(root).map(([name]) => name);
  const lastPart = (name: string): string => name.slice(name.lastIndexOf('.') + 1).toLowerCase();
  return paths.find((name) => lastPart(name) === lastPart(path)) ?? closest(path, paths);
};

/** Far longer than any setting's name. Finding the nearest name takes time in step with the length. */
const MAX_PATH_LENGTH = 100;
/** In one group. Any more are counted and not named. */
const MAX_UNKNOWN_NAMED = 10;

const firstLeafPath = (path: string, value: unknown): string => {
  if (!isRecord(value) || path.length > MAX_PATH_LENGTH) return shortened(path, MAX_PATH_LENGTH);
  const key = Object.keys(value).at(0);
  return key === undefined ? path : firstLeafPath(`${path}.${key}`, value[key]);
};

/** Lays `overrides` over `base`, and reports unknown keys and every value out of range. */
export function applyOverrides<S extends Schema>(
  root: S,
  base: Values<S>,
  overrides: unknown,
): Checked<Values<S>> {
  const visit = (
    node: Field<unknown> | Schema,
    kept: unknown,
    given: unknown,
    path: string,
  ): Checked<unknown> => {
    if (given === undefined) return E.right(kept);
    if (isField(node)) {
      return node.accepts(given)
        ? E.right(given)
        : refuse(`${path} must be ${node.allowed}, not ${shown(given)}`);
    }
    if (!isRecord(given))
      return refuse(`${path || 'the top level'} must be a group of settings, not ${shown(given)}`);
    const pathOf = (key: string): string => (path === '' ? key : `${path}.${key}`);
    const current = kept as Readonly<Record<string, unknown>>;
    const unknownKeys = Object.keys(given).filter((key) => !Object.hasOwn(node, key));
    const unnamed = unknownKeys.length - MAX_UNKNOWN_NAMED;
    const keys = [...Object.keys(node), ...unknownKeys.slice(0, MAX_UNKNOWN_NAMED)];
    const checked = RR.traverseWithIndex(collectingProblems)((key: string, value: unknown) => {
      if (Object.hasOwn(node, key)) return visit(node[key], current[key], value, pathOf(key));
      const unknown = firstLeafPath(pathOf(key), value);
      return refuse(`unknown setting ${unknown}; did you mean ${nearestPath(root, unknown)}?`);
    })(Object.fromEntries(keys.map((key) => [key, given[key]])));
    return E.isLeft(checked) && unnamed > 0
      ? E.left([...checked.left, `and ${unnamed} more unknown in ${path || 'the top level'}`])
      : checked;
  };
  // The traversal sorts keys; merging into the base restores the schema's order.
  return E.map((checked: unknown) => mergeInto(base, checked) as Values<S>)(visit(root, base, overrides, ''));
}

const mergeInto = (base: unknown, checked: unknown): unknown =>
  isRecord(base) && isRecord(checked)
    ? Object.fromEntries(Object.keys(base).map((key) => [key, mergeInto(base[key], checked[key])]))
    : checked;

const WORDS: ReadonlyMap<string, boolean | null> = new Map([
  ['true', true],
  ['false', false],
  ['null', null],
]);

/** Turns `a.b=1` into `{ a: { b: 1 } }`. */
export function parseAssignment(assignment: string): Checked<unknown> {
  const match = /^([^=\s]+)\s*=\s*(\S.*|)$/.exec(assignment.trim());
  if (match === null) return refuse(`${shown(assignment)} must have the form name=value`);
  const [, path, text] = match;
  const number = parseDecimal(text);
  const word = WORDS.get(text.toLowerCase());
  const value = word !== undefined ? word : Number.isNaN(number) ? text : number;
  return E.right(path.split('.').reduceRight<unknown>((inner, key) => ({ [key]: inner }), value));
}
