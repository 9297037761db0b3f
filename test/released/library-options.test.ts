// The options that each library function really reads, whatever its types say.
// To add to the lists at a release: `RECORD_RELEASE=1 npx vitest run test/released`. See support/lists.ts.
import { it } from 'vitest';
import { scratch } from '../support/files.js';
import { declaredMembers } from './support/declarations.js';
import { expectKept } from './support/lists.js';
import { importEntry, TWO_DAYS as data } from './support/product.js';

const { path } = scratch();
const library = await importEntry('sunstack');
const policy = await library.loadPolicy('caiso');
const start = '2030-06-01T12:00:00-07:00';
const session = await library.startBidding(policy, { start });
const state = session.save();
await session.close();

// The signal stops any call that is not refused.
const run = {
  policy,
  data,
  design: '15/10/20',
  designs: '15/10/20',
  out: path('unused'),
  signal: AbortSignal.abort(),
};
const pipeline = (name) => [name, (more) => library[name]({ ...run, ...more })];
const calls = {
  ...Object.fromEntries(['bound', 'evaluate', 'size', 'sweep', 'train'].map(pipeline)),
  loadData: (more) => library.loadData(new Uint8Array(), more),
  startBidding: (more) => library.startBidding(policy, { start, ...more }),
  resumeBidding: (more) => library.resumeBidding(policy, state, more),
};

/** A key that a function does not use is passed over, so one whose type it refuses is one that it reads. */
async function reads(name, option) {
  const error = await calls[name]({ [option]: Symbol() }).catch((cause) => cause);
  return error instanceof library.InputError && error.message.startsWith(`${option} must be`);
}

it('each function reads its options', async () => {
  const read = [];
  for (const member of new Set(declaredMembers('sunstack'))) {
    const [, name, option] = /^(\w+)\(\d\)\.(\w+)$/.exec(member) ?? [];
    if (name in calls && (await reads(name, option))) read.push(`${name} ${option}`);
  }
  expectKept('library-options', read);
});
