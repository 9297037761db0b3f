// The lists in ../lists name all that any release has offered. A test fails if an item goes, and never for a new one.
//
// At a release: build, run `RECORD_RELEASE=1 npx vitest run test/released`, and review and commit the new lines.
// Recording only adds. A new command, route, optional field or free-text choice must first be used by one of the tests.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect } from 'vitest';
import { projectPath } from '../../support/files.js';

const fileOf = (list) => projectPath(`test/released/lists/${list}.txt`);

export const listed = (list) => readFileSync(fileOf(list), 'utf8').split(/\r?\n/).filter(Boolean);

function record(list, items) {
  const earlier = existsSync(fileOf(list)) ? listed(list) : [];
  mkdirSync(dirname(fileOf(list)), { recursive: true });
  writeFileSync(fileOf(list), [...new Set([...earlier, ...items])].sort().join('\n') + '\n');
}

/** `worthListing` may leave out items that others already stand for. */
export function expectKept(list, items, worthListing = items) {
  if (process.env.RECORD_RELEASE === '1') record(list, worthListing);
  const [released, present] = [listed(list), new Set(items)];
  expect(released, `lists/${list}.txt is empty`).not.toEqual([]);
  const gone = released.filter((item) => !present.has(item));
  expect.soft(gone, `Released in lists/${list}.txt, and now gone: ${gone.join(', ')}`).toEqual([]);
}
