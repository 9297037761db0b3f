// Every released command, argument, flag and flag choice, and the keys of a study file.
// To add to the lists at a release: `RECORD_RELEASE=1 npx vitest run test/released`. See support/lists.ts.
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { parse } from 'yaml';
import { commandTree } from '../support/commands.js';
import { scratch, sunstack } from '../support/files.js';
import { fieldsOf } from './support/fields.js';
import { expectKept } from './support/lists.js';
import { fixture } from './support/product.js';

const { path } = scratch();
const { program, commands } = commandTree();
const ofEach = (itemsOf) =>
  [['sunstack', program], ...commands].flatMap(([name, command]) =>
    itemsOf(command).map((item) => `${name} ${item}`),
  );

it('keeps its commands', () => expectKept('commands', [...commands.keys()]));

// By place, since an argument's name is only help text.
it('keeps their arguments', () =>
  expectKept(
    'arguments',
    ofEach(({ registeredArguments }) => registeredArguments.map((_, index) => `<argument ${index + 1}>`)),
  ));

// A flag that takes many values still takes one.
const formsOf = ({ required, optional, variadic }) => [
  ...(required ? [] : ['']),
  ...(required || optional ? [' <value>'] : []),
  ...(variadic ? [' <value> <value>'] : []),
];

it('keeps their flags, and the values that each takes', () =>
  expectKept(
    'flags',
    ofEach(({ options }) =>
      options.flatMap((option) =>
        [option.long, option.short]
          .filter(Boolean)
          .flatMap((flag) => formsOf(option).map((form) => flag + form)),
      ),
    ),
  ));

it('keeps their choices', () =>
  expectKept(
    'flag-choices',
    ofEach(({ options }) =>
      options.flatMap(({ long, argChoices = [] }) => argChoices.map((choice) => `${long} ${choice}`)),
    ),
  ));

it('takes every key of a study file', async () => {
  const file = fixture('study-of-every-key/study.yaml');
  const { scenarios, training, ...rest } = parse(readFileSync(file, 'utf8'));
  const settingsLeftOut = {
    scenarios: scenarios.map(({ name, formatVersion, extends: base }) => ({
      name,
      formatVersion,
      extends: base,
    })),
    training: training && {},
  };
  expectKept('study-keys', fieldsOf({ ...rest, ...settingsLeftOut }));
  // The file is checked whole before any data is read. studies.slow.test.ts runs it.
  const { stderr } = await sunstack('study', file, '--data', path('absent.csv'), '--out', path('study'));
  expect(stderr).toMatch(/^error: .*absent\.csv/);
});
