// Every released export, and every member of its type.
// To add to the lists at a release: `RECORD_RELEASE=1 npx vitest run test/released`. See support/lists.ts.
import { describe, it } from 'vitest';
import { declaredExports, declaredMembers } from './support/declarations.js';
import { expectKept } from './support/lists.js';
import { ENTRIES, importEntry } from './support/product.js';

describe.each(ENTRIES)('%s', (entry) => {
  const list = (kind) => `exports/${entry.replace('/', '-')}-${kind}`;
  const declared = (wanted) =>
    declaredExports(entry)
      .filter(({ kind }) => kind === wanted)
      .map(({ name }) => name);

  it('exports its values', async () => expectKept(list('values'), Object.keys(await importEntry(entry))));

  it('declares its values', () => expectKept(list('values'), declared('value')));

  it('declares its types', () => expectKept(list('types'), declared('type')));

  it('declares their members, arguments, options and choices', () =>
    expectKept(list('members'), declaredMembers(entry), declaredMembers(entry, { brief: true })));
});
