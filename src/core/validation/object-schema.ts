import { closest } from 'fastest-levenshtein';
import * as E from 'fp-ts/lib/Either.js';
import { describeProblems, refuse, type Checked } from './checked.js';
import { isRecord } from './records.js';
import { described, mustBe, type Schema, type TypeOf } from './schema.js';
import { shortened } from './shown.js';

/** The value under one key of an object. It is required unless it is optional or has a default. */
export interface KeySchema<T> extends Schema<T> {
  readonly isOptional?: boolean;
  /** As a user would write it. It stands for a value that is absent or null. */
  readonly fallback?: unknown;
  /** Another name that the key is taken under. */
  readonly alias?: string;
}

export type KeySchemas = Readonly<Record<string, KeySchema<unknown>>>;

export interface OptionalKey<T> extends KeySchema<T> {
  readonly isOptional: true;
}

export const optionalKey = <T>(schema: Schema<T>, description?: string): OptionalKey<T> => ({
  ...(description === undefined ? schema : described(schema, description)),
  isOptional: true,
});

export const defaultedKey = <T>(schema: Schema<T>, fallback: unknown, description: string): KeySchema<T> => ({
  ...described(schema, description),
  json: { anyOf: [schema.json, { type: 'null' }], description, default: fallback },
  fallback,
});

/** One object type, which editors and errors call by the name that it is given. */
type Flattened<T> = Pick<T, keyof T>;

export type ObjectOf<Keys extends KeySchemas> = Flattened<
  { readonly [K in keyof Keys as Keys[K] extends OptionalKey<unknown> ? never : K]: TypeOf<Keys[K]> } & {
    readonly [K in keyof Keys as Keys[K] extends OptionalKey<unknown> ? K : never]?: TypeOf<Keys[K]>;
  }
>;

export interface ObjectSchema<Keys extends KeySchemas> extends Schema<ObjectOf<Keys>> {
  readonly keys: Keys;
}

export interface ObjectRules {
  readonly allowed?: string;
  /** The message for a value that is no object. */
  readonly notAnObject?: (place: string) => string;
  /** The message for an unknown key, in place of one that suggests the nearest. Or such keys are left out. */
  readonly unknownKey?: 'ignored' | ((key: string, place: string, value: unknown) => string);
  /** Gives every problem, and not the first alone. */
  readonly everyProblem?: boolean;
}

/** Far longer than any real name. Finding the nearest name takes time in step with the length. */
export const MAX_NAME_LENGTH = 100;
/** In one object. Any more are counted and not named. */
const MAX_UNKNOWN_NAMED = 10;

export const placeOfKey = (place: string, key: string): string => (place === '' ? key : `${place}.${key}`);

export const requiredNamesIn = (keys: KeySchemas): string[] =>
  Object.keys(keys).filter((name) => keys[name].isOptional !== true && keys[name].fallback === undefined);

const suggestingNearest =
  (names: readonly string[]) =>
  (key: string, place: string): string => {
    const unknown = shortened(key, MAX_NAME_LENGTH);
    return describeProblems(place, [`unknown key ${unknown}; did you mean ${closest(unknown, names)}?`]);
  };

/** The checked object is a new one, with its keys in the order that they are declared in. */
export function objectOf<Keys extends KeySchemas>(keys: Keys, rules: ObjectRules = {}): ObjectSchema<Keys> {
  const names = Object.keys(keys);
  const {
    allowed = `an object with ${names.join(', ')}`,
    unknownKey = suggestingNearest(names),
    everyProblem = false,
  } = rules;
  // Entries of one shape keep the loop fast, which tells on a long list of observations.
  const entries = Object.entries(keys).map(([name, { check, isOptional, fallback, alias }]) => ({
    name,
    check,
    isOptional,
    fallback,
    alias,
  }));
  const known = new Set(entries.flatMap(({ name, alias }) => [name, alias ?? name]));

  function check(given: unknown, place: string): Checked<ObjectOf<Keys>> {
    if (!isRecord(given)) return refuse(rules.notAnObject?.(place) ?? mustBe(place, allowed, given));
    const problems: string[] = [];
    let unnamed = 0;
    if (unknownKey !== 'ignored') {
      const unknown = Object.keys(given).filter((key) => !known.has(key));
      if (unknown.length > 0 && !everyProblem)
        return refuse(unknownKey(unknown[0], place, given[unknown[0]]));
      problems.push(...unknown.slice(0, MAX_UNKNOWN_NAMED).map((key) => unknownKey(key, place, given[key])));
      unnamed = unknown.length - MAX_UNKNOWN_NAMED;
    }

    const values: Record<string, unknown> = {};
    for (const { name, check: checkValue, isOptional, fallback, alias } of entries) {
      let value = given[name];
      if (alias !== undefined) value ??= given[alias];
      if (fallback !== undefined) value ??= fallback;
      if (value === undefined && isOptional === true) continue;
      const checked = checkValue(value, placeOfKey(place, name));
      if (E.isRight(checked)) values[name] = checked.right;
      else if (everyProblem) problems.push(...checked.left);
      else return checked;
    }
    if (unnamed > 0) problems.push(`and ${unnamed} more unknown in ${place || 'the top level'}`);
    return problems.length > 0 ? E.left(problems) : E.right(values as ObjectOf<Keys>);
  }

  const json = {
    type: 'object',
    properties: Object.fromEntries(names.map((name) => [name, keys[name].json])),
    required: requiredNamesIn(keys),
    ...(unknownKey !== 'ignored' && { additionalProperties: false }),
  };
  return { allowed, json, check, keys };
}
