// Names that a flag takes among paths or numbers, which the command tree therefore does not list.
// To add to the lists at a release: `RECORD_RELEASE=1 npx vitest run test/released`. See support/lists.ts.
import { it } from 'vitest';
import { scratch, sunstack } from '../support/files.js';
import { expectKept } from './support/lists.js';
import { fixture, importEntry, TINY_FLAGS, TWO_DAYS } from './support/product.js';

const { path, write } = scratch();
const { presets } = await importEntry('sunstack/core');
const solar = write(
  'synthetic-solar.csv',
  'timestamp,Solar MW\n2030-06-01T11:00:00-07:00,4\n2030-06-01T12:00:00-07:00,5\n',
);
const out = (name) => ['--out', path(name), '--force'];
const design = ['--design', '15/10/20'];

/** A command and flag, its names, and the rest of a command line that works. */
const NAMES = [
  [
    'evaluate --policy',
    ['caiso', 'ercot', 'mpc', 'replay', 'constant:1,0,0,1,1'],
    ['--data', fixture('run/ledger-synthetic.csv'), ...design],
  ],
  ['verify --scenario', Object.keys(presets), ['--cases', '1']],
  ['evaluate --rules', ['physical', 'published'], ['--policy', 'caiso', '--data', TWO_DAYS]],
  ['size --risk', ['mean'], ['--data', TWO_DAYS, ...TINY_FLAGS, ...out('size')]],
  [
    'compare --oversizing',
    ['none'],
    ['--data', TWO_DAYS, '--seeds', '1', ...design, ...TINY_FLAGS, '--out', path('compare')],
  ],
  ['data sample --market', ['california', 'texas'], ['--days', '1', ...out('sample.csv')]],
  ['data sample --step', ['5min', '15m', '30', '1h'], ['--days', '1', ...out('sample.csv')]],
  ['data import --pv-capacity-mw', ['peak'], ['--pv', solar, ...out('import.csv')]],
];

it('flags take their named values', { timeout: 600_000 }, async () => {
  const taken = [];
  for (const [flag, names, rest] of NAMES)
    for (const name of names)
      if ((await sunstack(...flag.split(' '), name, ...rest)).status === 0) taken.push(`${flag} ${name}`);
  expectKept('flag-named-values', taken);
});
