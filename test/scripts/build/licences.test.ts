import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { licencesOf } from '../../../scripts/build/licences.js';
import { projectPath } from '../../support/files.js';
import { enterProject } from '../../support/project-folder.js';

const packageOf = (name, files) =>
  Object.fromEntries(
    Object.entries({
      'package.json': JSON.stringify({ name, version: '1.0.0', license: 'MIT' }),
      ...files,
    }).map(([file, content]) => [`node_modules/${name}/${file}`, content as string]),
  );

it("takes a package's terms from its licence file, or else from the top of its sources", () => {
  enterProject({
    ...packageOf('filed', { 'LICENSE.md': 'Terms in a file', 'a.js': '' }),
    ...packageOf('@scope/headed', { 'a.js': '// Copyright in a header\n\nsecretCode();' }),
  });
  const text = licencesOf(['node_modules/filed/a.js', 'node_modules/@scope/headed/a.js']);
  expect(text).toContain('filed 1.0.0\nLicence: MIT\n\nTerms in a file');
  expect(text).toContain('@scope/headed 1.0.0\nLicence: MIT\n\nCopyright in a header\n\n---');
});

it('refuses a package whose terms it cannot find', () => {
  enterProject(packageOf('bare', { 'a.js': 'code();' }));
  expect(() => licencesOf(['node_modules/bare/a.js'])).toThrow('bare cannot be bundled');
});

it.each(['effect/LICENSE', 'commander/LICENSE', 'chart.js/LICENSE.md'])('the build ships %s', (path) =>
  expect(readFileSync(projectPath('dist/LICENCES.txt'), 'utf8')).toContain(
    readFileSync(projectPath(`node_modules/${path}`), 'utf8').trim(),
  ),
);
