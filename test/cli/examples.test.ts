import { readdirSync, readFileSync } from 'node:fs';
import ts from 'typescript';
import { describe, expect, it } from 'vitest';
import { defaultTraining, trainingSchema } from '../../src/core/learning/settings.js';
import { parseDesign, parseDesignRange } from '../../src/core/plant/design.js';
import { parseDesignGrid } from '../../src/core/plant/design-grid.js';
import { parseRisk } from '../../src/core/risk/measure.js';
import { defaultScenario, deriveScenario } from '../../src/core/scenario/scenario.js';
import { accept } from '../../src/core/validation/checked.js';
import { applyOverrides, parseAssignment } from '../../src/core/validation/settings.js';
import { wallClockRange } from '../../src/tables/cells/local-dates.js';
import { offsetsOf } from '../../src/tables/cells/zones.js';
import { argumentsOf, commandLinesIn, commandTree, flagsIn, flagsOf, PAGES } from '../support/commands.js';
import { projectPath } from '../support/files.js';

const assignment = (text) => accept('example', parseAssignment(text));

/** Values that the command line passes on as text, and the readers that later judge them. Each throws. */
const READERS = {
  '--design': (text) => accept('example', parseDesign(text)),
  '--design-range': (text) => accept('example', parseDesignRange(text)),
  '--sweep': (text) => accept('example', parseDesignGrid(text)),
  '--risk': (text) => accept('example', parseRisk(text)),
  '--set': (text) => accept('example', deriveScenario(defaultScenario, assignment(text))),
  '--training': (text) =>
    accept('example', applyOverrides(trainingSchema, defaultTraining, assignment(text))),
  '--from': (from) => wallClockRange({ from }),
  '--to': (to) => wallClockRange({ to }),
  '--timezone': offsetsOf,
  '--date-order': (text) => expect(text).toMatch(/^\d\d\/\d\d\/\d{4}$|^(mdy|dmy)$/),
};

/** Parses a command line as the real program does, and runs nothing. Gives the command that it reached. */
function parsed(args: string[]): string | undefined {
  const { program, commands } = commandTree();
  let reached;
  for (const [name, command] of commands)
    command.configureOutput({ writeErr: () => {} }).action(() => void (reached = name));
  program.parse(args, { from: 'user' });
  args.forEach((flag, at) => READERS[flag]?.(args[at + 1]));
  return reached;
}

describe("the manual's commands", () => {
  const lines = PAGES.flatMap((page) =>
    commandLinesIn(page)
      .map((line) => line.replace(/^npx /, ''))
      .filter((line) => line.startsWith('sunstack '))
      .map((line) => [page, line]),
  );

  it('are found', () => expect(lines.length).toBeGreaterThan(30));

  it.each(lines)('%s: %s', (_, line) => expect(line).toContain(`sunstack ${parsed(argumentsOf(line))}`));
});

it('every example in --help is a value that its flag takes', () => {
  const examples = [...commandTree().commands.values()]
    .flatMap(({ options }) => options)
    .flatMap((option) =>
      [...option.description.matchAll(/\bas (\S*[\d/=]\S*?)[;,]?(?= |$)/g)].map(([, text]) => ({
        option,
        text,
      })),
    );
  expect(examples.length).toBeGreaterThan(20);
  for (const { option, text } of examples)
    expect(() => (READERS[option.long] ?? option.parseArg)(text), `${option.long} ${text}`).not.toThrow();
});

describe('messages', () => {
  /** The text of a source file's strings. A template's blanks are marked with $. */
  function stringsIn(file: string): string[] {
    const found = [];
    const visit = (node) => {
      if (ts.isStringLiteralLike(node)) found.push(node.text);
      if (ts.isTemplateExpression(node))
        found.push(
          [node.head, ...node.templateSpans.map(({ literal }) => literal)].map(({ text }) => text).join('$'),
        );
      ts.forEachChild(node, visit);
    };
    visit(ts.createSourceFile(file, readFileSync(file, 'utf8'), ts.ScriptTarget.Latest));
    return found;
  }
  const stringsUnder = (...folders: string[]) =>
    folders.flatMap((folder) =>
      readdirSync(projectPath(`src/${folder}`), { recursive: true })
        .filter((name) => name.endsWith('.ts'))
        .flatMap((name) => stringsIn(projectPath(`src/${folder}/${name}`))),
    );
  const strangers = (texts: string[], known: string[]) =>
    texts.flatMap(flagsIn).filter((flag) => !known.includes(flag));
  const names = [...commandTree().commands.keys()];
  const messages = stringsUnder('core/learning', 'core/results', 'tables', 'effects', 'pipelines', 'service');

  it('name only flags that some command has', () =>
    expect(strangers(messages, names.flatMap(flagsOf))).toEqual([]));

  it('that suggest a command give it only its own flags', () => {
    const suggestions = names.flatMap((name) =>
      messages.flatMap((text) => text.split(`sunstack ${name} `).slice(1)).map((rest) => [name, rest]),
    );
    expect(suggestions.length).toBeGreaterThan(2);
    expect(suggestions.flatMap(([name, rest]) => strangers([rest], flagsOf(name)))).toEqual([]);
  });

  it("of the importer name only data import's flags", () =>
    expect(strangers(stringsUnder('tables'), flagsOf('data import'))).toEqual([]));
});
