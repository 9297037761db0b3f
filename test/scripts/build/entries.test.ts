import { expect, it } from 'vitest';
import { bundleEntries, COMMAND } from '../../../scripts/build/entries.js';
import { enterProject } from '../../support/project-folder.js';

const SCRIPT = "import { work } from './work.js';\nwork();\n";

it('finds the command, and each script that the code names and that a bundle can stand for', () => {
  enterProject({
    [COMMAND]: SCRIPT,
    'dist/starts.js': ['new/worker', 'new/worker', 'hook', 'page']
      .map((name) => `builtFile('${name}.js');`)
      .join('\n'),
    'dist/new/worker.js': `${SCRIPT}export {};\n`,
    'dist/hook.js': `${SCRIPT}export const resolve = work;\n`,
    'dist/page.js': 'document.title = 1;\n',
    'dist/unnamed.js': SCRIPT,
  });
  expect(bundleEntries()).toEqual([COMMAND, 'dist/new/worker.js']);
});

it('refuses the name of a script that was not built', () => {
  enterProject({ [COMMAND]: `${SCRIPT}builtFile('moved.js');` });
  expect(bundleEntries).toThrow('names moved.js, which was not built');
});
