import { readdirSync, readFileSync } from 'node:fs';
import type { Command } from 'commander';
import { parse } from 'shell-quote';
import { buildProgram } from '../../src/cli/program.js';
import { projectPath } from './files.js';

export const PAGES = [
  'README.md',
  'data/README.md',
  'models/README.md',
  ...readdirSync(projectPath('docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

/** The lines of a page's `console` and `sh` blocks, with continued lines joined and comments left out. */
export const commandLinesIn = (page: string): string[] =>
  [...readFileSync(projectPath(page), 'utf8').matchAll(/^```(?:console|sh)\n([^]*?)^```/gm)]
    .flatMap(([, block]) => block.replaceAll('\\\n', '').split('\n'))
    .map((line) => line.replace(/(^|\s)#.*/, '').trim())
    .filter((line) => line !== '');

/** The words after `sunstack`, up to any shell operator. */
export function argumentsOf(line: string): string[] {
  const words = parse(line).slice(1);
  const end = words.findIndex((word) => typeof word !== 'string');
  return words.slice(0, end < 0 ? undefined : end) as string[];
}

/** A new copy of the real program, and its commands by their full names, such as `data fetch paper`. */
export function commandTree(): { program: Command; commands: Map<string, Command> } {
  const program = buildProgram(() => {});
  const under = (parent: Command, prefix: string): [string, Command][] =>
    parent.commands.flatMap((command) =>
      command.commands.length === 0
        ? [[prefix + command.name(), command]]
        : under(command, `${prefix}${command.name()} `),
    );
  return { program, commands: new Map(under(program, '')) };
}

export const flagsOf = (name: string): string[] =>
  commandTree()
    .commands.get(name)
    .options.map(({ long }) => long);

export const flagsIn = (text: string): string[] => text.match(/(?<![\w-])--[a-z][a-z\d-]*/g) ?? [];
