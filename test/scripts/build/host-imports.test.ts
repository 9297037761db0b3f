import { expect, it } from 'vitest';
import { HOST, withHostImports } from '../../../scripts/build/host-imports.js';

const rewritten = (code) =>
  withHostImports(code, {
    isBundled: (specifier) => specifier.startsWith('.'),
    pathFromBundle: '../own/module.js',
  });

/** Runs a module's code as a bundle would, and gives the value of `found`. */
const foundBy = (code) =>
  new Function(HOST, `return (async () => { ${rewritten(code)}; return found; })()`)({
    url: 'file:///dist/bundle/main.cjs',
    builtIn: (specifier) => ({ named: `built into ${specifier}` }),
    import: async (specifier) => ({ default: `default of ${specifier}`, named: `named of ${specifier}` }),
  });

it.each([
  ["import found from 'a';", 'default of a'],
  ["import { named as found } from 'a';", 'named of a'],
  ["import first, { named } from 'a'; const found = [first, named];", ['default of a', 'named of a']],
  ["import * as all from 'a'; const found = all.named;", 'named of a'],
  ["import 'a'; const found = (await import('b')).named;", 'named of b'],
  ["const name = './c'; const found = (await import(name)).named;", 'named of ./c'],
  ["import { named as found } from 'node:fs';", 'built into node:fs'],
  ['const found = import.meta.url;', 'file:///dist/own/module.js'],
])('runs %s as a script', async (code, expected) => expect(await foundBy(code)).toEqual(expected));

it('leaves alone what is bundled, and text that only looks like an import', () => {
  const code =
    "import { a } from './a.js';\nawait import('./b.js');\nconst text = `import(${a}) import.meta.url`;";
  expect(rewritten(code)).toBe(code);
});

it('refuses the rest of import.meta', () =>
  expect(() => rewritten('import.meta.dirname')).toThrow('only the url'));
