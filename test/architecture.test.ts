import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ESLint } from 'eslint';
import ts from 'typescript';
import { describe, expect, it } from 'vitest';
import { projectPath } from './support/files.js';

const filesUnder = (folder) =>
  readdirSync(projectPath(folder), { recursive: true })
    .map((name) => `${folder}/${name}`.replaceAll('\\', '/'))
    .filter((path) => path.endsWith('.ts'));
const textOf = (path) => readFileSync(projectPath(path), 'utf8');
const sources = filesUnder('src');

describe('the linter refuses', () => {
  const eslint = new ESLint({ cwd: projectPath('') });
  it.each([
    ['a cycle', 'src/core/math/lists.ts', "import './matrix.js';", 'sunstack/no-import-cycle'],
    [
      'a cycle of types',
      'src/core/plant/design.ts',
      "export type { Plant } from './plant.js';",
      'sunstack/no-import-cycle',
    ],
    [
      'a report that imports a pipeline',
      'src/report/run-report.ts',
      "import '../pipelines/verify.js';",
      'no-restricted-imports',
    ],
    ['a table reader that opens files', 'src/tables/hash.ts', "import 'node:fs';", 'no-restricted-imports'],
    ['Effect in the core', 'src/core/math/lists.ts', "import 'effect/Effect';", 'no-restricted-imports'],
    [
      'a second caller of a stage',
      'src/core/simulation/batch.ts',
      'rules.allocate();',
      'no-restricted-syntax',
    ],
    ['a throw in a pipeline', 'src/pipelines/verify.ts', 'throw new Error();', 'no-restricted-syntax'],
  ])('%s', async (_, path, line, rule) => {
    const [{ messages }] = await eslint.lintText(`${textOf(path)}${line}\n`, { filePath: projectPath(path) });
    expect(messages.map(({ ruleId }) => ruleId)).toContain(rule);
  });
});

it.each(['src/core', 'src/tables', 'src/effects', 'src/pipelines/shared'])(
  'the folders of %s import one another one way only',
  (root) => {
    const folderOf = (path) =>
      path
        .slice(root.length + 1)
        .split('/')[0]
        .replace(/\.[jt]s$/, '');
    const uses = new Map();
    for (const path of filesUnder(root)) {
      const targets = ts
        .preProcessFile(textOf(path))
        .importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
        .map(({ fileName }) => join(dirname(path), fileName).replaceAll('\\', '/'))
        .filter((target) => target.startsWith(`${root}/`));
      uses.set(folderOf(path), [...(uses.get(folderOf(path)) ?? []), ...targets.map(folderOf)]);
    }
    expect(uses.size).toBeGreaterThan(3);
    // Folders that use no other are taken away until only a circle could be left.
    for (let before; before !== uses.size;) {
      before = uses.size;
      for (const [folder, used] of uses)
        if (used.every((each) => each === folder || !uses.has(each))) uses.delete(folder);
    }
    expect([...uses.keys()]).toEqual([]);
  },
);

it('no type, and nothing exported, shares its name with another', () => {
  // The library gives its functions the names of the pipelines that they run.
  const names = sources
    .filter((path) => path !== 'src/library/index.ts')
    .flatMap((path) => [
      ...textOf(path).matchAll(
        /^(?:(?:export )?(?:interface|type|class)|export (?:const|(?:async )?function\*?)) (\w+)/gm,
      ),
    ])
    .map(([, name]) => name)
    .concat('Policy', 'Data');
  expect(names.length).toBeGreaterThan(500);
  expect(names.filter((name, index) => names.indexOf(name) !== index)).toEqual([]);
});

it('each test lies in the folder of its subject', () => {
  const OF_THE_WHOLE = /^test\/(architecture\.|docs\/|package\/|released\/|support\/)/;
  const tests = filesUnder('test').filter((path) => !OF_THE_WHOLE.test(path));
  const subjectOf = (path: string) =>
    dirname(path).replace(/^test/, path.startsWith('test/scripts/') ? '.' : 'src');
  expect(tests.length).toBeGreaterThan(50);
  expect(tests.filter((path) => !existsSync(projectPath(subjectOf(path))))).toEqual([]);
});

it('every file that the architecture page names is there', () => {
  const named = textOf('docs/architecture.md').match(/(?<=`)(?:src|test|scripts|bench|docs)\/[\w./-]*(?=`)/g);
  expect(named.length).toBeGreaterThan(20);
  expect(named.filter((path) => !existsSync(projectPath(path)))).toEqual([]);
});
