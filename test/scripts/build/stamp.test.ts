import { renameSync, rmSync, utimesSync } from 'node:fs';
import { expect, it } from 'vitest';
import { hashOfInputs, isUpToDate, writeStamp } from '../../../scripts/build/stamp.js';
import { enterProject, writeFiles } from '../../support/project-folder.js';

const BUNDLED = 'node_modules/bundled/index.js';
const FILES = [
  'src/a.ts',
  'scripts/build.js',
  'tsconfig.json',
  'package.json',
  'package-lock.json',
  'dist/a.js',
  BUNDLED,
];

function enterBuiltProject() {
  enterProject(Object.fromEntries(FILES.map((path) => [path, 'old'])));
  writeStamp(hashOfInputs(), [BUNDLED]);
}

it('stays up to date when only a time, or a file that the build does not read, changes', () => {
  enterBuiltProject();
  utimesSync('src/a.ts', new Date(2100, 0), new Date(2100, 0));
  writeFiles({ 'README.md': 'new', 'test/a.test.ts': 'new' });
  expect(isUpToDate(hashOfInputs())).toBe(true);
});

it.each([
  ...FILES.map((path) => [`${path} is edited`, () => writeFiles({ [path]: 'new' })] as const),
  ['a source is added', () => writeFiles({ 'src/deep/b.ts': '' })],
  ['a source is renamed', () => renameSync('src/a.ts', 'src/b.ts')],
  ['an output is deleted', () => rmSync('dist/a.js')],
  ['dist is deleted', () => rmSync('dist', { recursive: true })],
  ['the stamp is cut short', () => writeFiles({ 'dist/.stamp.json': '{"inputsHash' })],
])('is out of date once %s', (_, change) => {
  enterBuiltProject();
  change();
  expect(isUpToDate(hashOfInputs())).toBe(false);
});
