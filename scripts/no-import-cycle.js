// An ESLint rule. The one in eslint-plugin-import passes over imports of types, which tangle a design as much.
import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import ts from 'typescript';

/** Each relative import, re-export or `import()` in some source, with its place in the text. */
const importsIn = (path, text) =>
  ts
    .preProcessFile(text)
    .importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
    .map(({ fileName, pos }) => ({ target: resolve(dirname(path), fileName).replace(/\.js$/, '.ts'), pos }))
    .filter(({ target }) => existsSync(target));

const cache = new Map();

function targetsOf(path) {
  // An editor lints many times in one process, while files change.
  const { mtimeMs } = statSync(path);
  if (cache.get(path)?.mtimeMs !== mtimeMs) {
    const targets = importsIn(path, readFileSync(path, 'utf8')).map(({ target }) => target);
    cache.set(path, { mtimeMs, targets });
  }
  return cache.get(path).targets;
}

/** The shortest chain of imports from `start` to `end`, if there is one. */
function chainBetween(start, end) {
  const chains = new Map([[start, [start]]]);
  for (const [path, chain] of chains) {
    if (path === end) return chain;
    for (const next of targetsOf(path)) if (!chains.has(next)) chains.set(next, [...chain, next]);
  }
  return undefined;
}

export const noImportCycle = {
  meta: { type: 'problem', schema: [] },
  create: ({ filename, sourceCode, cwd, report }) => ({
    Program() {
      for (const { target, pos } of importsIn(filename, sourceCode.text)) {
        const chain = chainBetween(target, filename);
        if (chain === undefined) continue;
        const names = [filename, ...chain].map((path) => relative(cwd, path));
        report({ loc: sourceCode.getLocFromIndex(pos), message: `Import cycle: ${names.join(' → ')}` });
      }
    },
  }),
};
