// One declaration of an input gives its type, its check, its words for the docs and its JSON Schema.
import * as E from 'fp-ts/lib/Either.js';
import { describeProblems, refuse, type Checked } from './checked.js';
import { shown } from './shown.js';

export type JsonSchema = Readonly<Record<string, unknown>>;

export interface Schema<T> {
  /** The allowed values in words, to follow "must be". */
  readonly allowed: string;
  readonly description?: string;
  readonly json: JsonSchema;
  /** `place` is what messages call the value, such as `history[3].pv`. It is empty at the top level. */
  readonly check: (given: unknown, place: string) => Checked<T>;
}

export type TypeOf<S> = S extends Schema<infer T> ? T : never;

export const mustBe = (place: string, allowed: string, given: unknown): string =>
  `${place || 'the top level'} must be ${allowed}, not ${shown(given)}`;

export const described = <S extends Schema<unknown>>(schema: S, description: string): S => ({
  ...schema,
  description,
  json: { ...schema.json, description },
});

/** The OpenAPI document gives a titled schema once, and refers to it by that title. */
export const titled = <S extends Schema<unknown>>(title: string, schema: S): S => ({
  ...schema,
  json: { title, ...schema.json },
});

const withCheck = <T>(
  { allowed, description, json }: Schema<unknown>,
  check: Schema<T>['check'],
): Schema<T> => ({ allowed, description, json, check });

/** Checks further, or converts, a value that has passed. */
export const refined = <T, U>(
  schema: Schema<T>,
  refine: (value: T, place: string, given: unknown) => Checked<U>,
): Schema<U> =>
  withCheck(schema, (given, place) => {
    const checked = schema.check(given, place);
    return E.isLeft(checked) ? checked : refine(checked.right, place, given);
  });

/** Makes a check of its own first, on the value as it was given. */
export const guarded = <T>(
  guard: (given: unknown, place: string) => Checked<unknown>,
  schema: Schema<T>,
): Schema<T> =>
  withCheck(schema, (given, place) => E.flatMap(guard(given, place), () => schema.check(given, place)));

export const withMessage = <T>(
  schema: Schema<T>,
  message: (place: string, given: unknown, problems: readonly string[]) => string,
): Schema<T> =>
  withCheck(schema, (given, place) => {
    const checked = schema.check(given, place);
    return E.isLeft(checked) ? refuse(message(place, given, checked.left)) : checked;
  });

/** Messages name the parts from the schema's own top, after the place: `scenario: battery.minSoc must be…`. */
export const selfContained = <T>(schema: Schema<T>): Schema<T> =>
  withCheck(schema, (given, place) => {
    const checked = schema.check(given, '');
    return E.isLeft(checked) && place !== '' ? refuse(describeProblems(place, checked.left)) : checked;
  });

export const nullAsAbsent = <T>(schema: Schema<T>): Schema<T | undefined> => ({
  ...withCheck(schema, (given, place) => (given === null ? E.right(undefined) : schema.check(given, place))),
  json: { anyOf: [schema.json, { type: 'null' }] },
});

export interface Unchecked<T> {
  readonly given: unknown;
  readonly check: () => Checked<T>;
}

/**
 * For a value that is not always used, or whose faults rank below others: it gives a check to make later.
 * Only a value that fails `isPlausible` is refused at once.
 */
export const checkedLater = <T>(
  schema: Schema<T>,
  isPlausible: (given: unknown) => boolean = () => true,
): Schema<Unchecked<T>> =>
  withCheck(schema, (given, place) =>
    isPlausible(given)
      ? E.right({ given, check: () => schema.check(given, place) })
      : refuse(mustBe(place, schema.allowed, given)),
  );

/** `isFirst` picks the alternative by the look of the value, so a message is about the one that was meant. */
export function eitherOf<A, B>(
  isFirst: (given: unknown) => boolean,
  first: Schema<A>,
  second: Schema<B>,
  allowed = `${first.allowed}, or ${second.allowed}`,
): Schema<A | B> {
  const types = new Set([first, second].map(({ json }) => (json.type === 'integer' ? 'number' : json.type)));
  const areDistinct = types.size === 2 && !types.has(undefined);
  return {
    allowed,
    json: { [areDistinct ? 'oneOf' : 'anyOf']: [first.json, second.json] },
    check: (given, place) => (isFirst(given) ? first : second).check(given, place),
  };
}

/** It stops at the first item that fails, since a list may be very long. */
export const listOf = <T>(
  item: Schema<T>,
  allowed = `a list, each ${item.allowed}`,
): Schema<readonly T[]> => ({
  allowed,
  json: { type: 'array', items: item.json },
  check: (given, place) => {
    if (!Array.isArray(given)) return refuse(mustBe(place, allowed, given));
    const items: T[] = [];
    for (let index = 0; index < given.length; index++) {
      const checked = item.check(given[index], `${place}[${index}]`);
      if (E.isLeft(checked)) return checked;
      items.push(checked.right);
    }
    return E.right(items);
  },
});
