import fc from 'fast-check';
import * as E from 'fp-ts/lib/Either.js';
import { expect, it } from 'vitest';
import { defaultedKey, objectOf, optionalKey } from '../../../src/core/validation/object-schema.js';
import {
  checkedLater,
  eitherOf,
  listOf,
  nullAsAbsent,
  selfContained,
} from '../../../src/core/validation/schema.js';
import {
  anyText,
  choiceOf,
  nonEmptyText,
  numberFrom,
  orNull,
  trueOrFalse,
  wholeNumberFrom,
} from '../../../src/core/validation/value-schemas.js';
import { problemsOf, valueOf } from '../../support/market.js';
import { satisfies } from './satisfies.js';

// Each case is a schema, and the values that it should accept.
const single = fc.constantFrom(
  { schema: anyText, sound: fc.string() },
  { schema: nonEmptyText, sound: fc.string({ minLength: 1 }) },
  { schema: trueOrFalse, sound: fc.boolean() },
  { schema: choiceOf(['a', 'b']), sound: fc.constantFrom('a', 'b') },
  { schema: numberFrom(0, 1), sound: fc.constantFrom(0, 0.5, 1) },
  { schema: wholeNumberFrom(1, 2), sound: fc.constantFrom(1, 2) },
  { schema: orNull(numberFrom(0, 1)), sound: fc.constantFrom(null, 1) },
);
const listCase = ({ schema, sound }) => ({
  schema: listOf(schema),
  sound: fc.array(sound, { maxLength: 3 }),
});
const objectCase = ([a, b, c, rules]) => ({
  schema: objectOf(
    {
      a: a.schema,
      b: optionalKey(nullAsAbsent(b.schema)),
      c: defaultedKey(
        c.schema,
        fc.sample(
          c.sound.filter((value) => value !== null),
          1,
        )[0],
        'C',
      ),
    },
    rules,
  ),
  sound: fc.record({ a: a.sound, b: b.sound, c: c.sound }, { requiredKeys: ['a'] }),
});
const eitherCase = ([many, one]) => ({
  schema: eitherOf(Array.isArray, many.schema, one.schema),
  sound: fc.oneof(many.sound, one.sound),
});
const objectRules = fc.constantFrom({}, { unknownKey: 'ignored' }, { everyProblem: true });
const caseOfDepth = (depth: number) => {
  if (depth === 0) return single;
  const inner = caseOfDepth(depth - 1);
  return fc.oneof(
    single,
    inner.map(listCase),
    fc.tuple(inner, inner, single, objectRules).map(objectCase),
    fc.tuple(inner.map(listCase), single).map(eitherCase),
  );
};
const odd = fc.constantFrom(null, true, -1, 0.5, 2, 3, '', 'a', 'z', [], [null], {}, { z: 1 });

/** A sound value, of which any part may have been replaced, dropped or added. */
const spoilt = (value) => {
  if (typeof value !== 'object' || value === null) return fc.oneof(fc.constant(value), odd);
  const parts = Array.isArray(value)
    ? fc.tuple(...value.map(spoilt))
    : fc.record(
        { ...Object.fromEntries(Object.entries(value).map(([key, part]) => [key, spoilt(part)])), z: odd },
        { requiredKeys: [] },
      );
  return fc.oneof(fc.constant(value), parts, odd);
};

it('accepts sound values', () =>
  fc.assert(
    fc.property(caseOfDepth(3), fc.gen(), ({ schema, sound }, draw) =>
      E.isRight(
        schema.check(
          draw(() => sound),
          'x',
        ),
      ),
    ),
    { numRuns: 300 },
  ));

it('accepts just what its JSON Schema does, and starts every problem with its place', () =>
  fc.assert(
    fc.property(caseOfDepth(3), fc.gen(), ({ schema, sound }, draw) => {
      const given = draw(() => sound.chain(spoilt));
      const checked = schema.check(given, 'x');
      expect(E.isRight(checked)).toBe(satisfies(schema.json, given));
      if (E.isLeft(checked)) for (const problem of checked.left) expect(problem).toMatch(/^x\b/);
    }),
    { numRuns: 1000 },
  ));

const plant = objectOf({
  name: anyText,
  units: defaultedKey(wholeNumberFrom(1, 9), 1, 'How many'),
  regUp: { ...optionalKey(listOf(numberFrom(0, 1))), alias: 'reg_up' },
});

it('fills in defaults, takes an alias, and gives keys in the order of the schema', () =>
  expect(JSON.stringify(valueOf(plant.check({ reg_up: [1], units: null, name: 'a' }, '')))).toBe(
    '{"name":"a","units":1,"regUp":[1]}',
  ));

it.each([
  [plant, { name: 'a', unit: 2 }, 'site: unknown key unit; did you mean units?'],
  [plant, { name: 'a', constructor: 2 }, expect.stringContaining('unknown key constructor')],
  [plant, { name: 'a', regUp: [0, 2, 3] }, 'site.regUp[1] must be a number from 0 to 1, not 2'],
  [plant, [], 'site must be an object with name, units, regUp, not a list'],
  [selfContained(plant), { name: 5 }, 'site: name must be text, not 5'],
])('names the place, the cause and the value (%#)', (schema, given, message) =>
  expect(problemsOf(schema.check(given, 'site'))).toEqual([message]),
);

it('puts off a check, but for a value that is not even plausible', () => {
  const later = checkedLater(numberFrom(0, 1), (given) => typeof given === 'number');
  expect(problemsOf(valueOf(later.check(2, 'soc')).check())).toEqual([
    'soc must be a number from 0 to 1, not 2',
  ]);
  expect(problemsOf(later.check('full', 'soc'))).toEqual(['soc must be a number from 0 to 1, not "full"']);
});
