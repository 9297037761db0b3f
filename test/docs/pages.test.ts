import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { PAGES } from '../support/commands.js';
import { projectPath } from '../support/files.js';

it('the tables of settings and fields are those of the schemas', () => {
  const verdicts = execFileSync(process.execPath, [projectPath('scripts/settings-tables.js'), '--check'], {
    encoding: 'utf8',
  });
  const pages = ['scenarios', 'sizing', 'paper', 'studies', 'embedding', 'formats'];
  expect(verdicts).toBe(pages.map((page) => `${page}.md: current\n`).join(''));
});

it('every link leads to a file, and to a heading that is there', () => {
  const anchorsOf = (file) =>
    (readFileSync(file, 'utf8').match(/(?<=^#+ ).*/gm) ?? []).map((heading) =>
      heading
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const links = PAGES.flatMap((page) =>
    [...readFileSync(projectPath(page), 'utf8').matchAll(/\]\(([^)#]*)(?:#([^)]*))?\)/g)].map(
      ([, target, anchor]) => ({ file: projectPath(target ? join(dirname(page), target) : page), anchor }),
    ),
  );
  expect(links.length).toBeGreaterThan(20);
  expect(
    links.filter(({ file, anchor }) => !existsSync(file) || (anchor && !anchorsOf(file).includes(anchor))),
  ).toEqual([]);
});
