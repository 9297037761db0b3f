// The fields that commands print with --json, and write. Between them, the runs of a command bring out its optional fields.
// To add to the lists at a release: `RECORD_RELEASE=1 npx vitest run test/released`. See support/lists.ts.
import { readdirSync, readFileSync } from 'node:fs';
import { beforeAll, expect, it } from 'vitest';
import { readJson, scratch } from '../support/files.js';
import { columnsOf, fieldsOf } from './support/fields.js';
import { expectKept } from './support/lists.js';
import { fixture, printed, TINY_FLAGS, TWO_DAYS } from './support/product.js';

const { path, write } = scratch();
const year = path('synthetic-year.csv');
const design = ['--design', '15/10/20'];
const constant = ['--policy', 'constant:1,0,0,1,1'];

/** A plant with no costs has no IRR, and the result gives the reason. */
const WITH_NO_IRR = ['pvUsdPerKw', 'batteryUsdPerKw', 'batteryUsdPerKwh'].flatMap((cost) => [
  '--set',
  `costs.${cost}=0`,
]);

let folders = 0;

/** Runs a command into a new folder, whose summary must be what it printed. */
async function written(args, summary = 'result.json') {
  const out = path(`run-${++folders}`);
  const document = await printed([...args, '--out', out]);
  expect(readJson(`${out}/${summary}`)).toEqual(document);
  return { out, document };
}

async function expectResults(command, ...variants) {
  const documents = [];
  for (const flags of variants) documents.push((await written([command, ...flags])).document);
  expectKept(`json/${command}`, fieldsOf(...documents));
}

beforeAll(() => printed(['data', 'sample', '--out', year]));

it('size', () =>
  expectResults(
    'size',
    ['--data', year, '--risk', 'cvar:0.2', ...TINY_FLAGS],
    ['--data', TWO_DAYS, ...WITH_NO_IRR, ...TINY_FLAGS],
  ));

it('train', () =>
  expectResults(
    'train',
    ['--data', TWO_DAYS, '--test', year, ...design, '--design-range', '5/2/4:25/15/60', ...TINY_FLAGS],
    ['--data', TWO_DAYS, ...design, ...WITH_NO_IRR, ...TINY_FLAGS],
  ));

it('example', () => expectResults('example', TINY_FLAGS));

it('evaluate', () =>
  expectResults(
    'evaluate',
    ['--policy', 'caiso', '--data', year],
    ['--policy', 'caiso', '--data', TWO_DAYS, '--benchmarks'],
    [...constant, '--data', TWO_DAYS, ...design, '--rules', 'published', ...WITH_NO_IRR],
  ));

it('bound', () =>
  expectResults(
    'bound',
    ['--data', TWO_DAYS],
    ['--data', TWO_DAYS, ...design, ...WITH_NO_IRR],
    ['--data', year, ...design],
  ));

it('evaluate --sweep', async () => {
  const sweep = (...flags) =>
    written(['evaluate', '--data', TWO_DAYS, '--sweep', '10,15/5/20', ...flags], 'sweep.json');
  const [trained, untrained] = [await sweep('--policy', 'caiso', '--samples', '2'), await sweep(...constant)];
  expectKept('json/sweep', fieldsOf(trained.document, untrained.document));
  expectKept('csv/sweep', columnsOf(`${trained.out}/sweep.csv`));
  expectKept('files/sweep-folder', readdirSync(trained.out));
});

it('evaluate --ledger', async () => {
  await printed(['evaluate', ...constant, '--data', TWO_DAYS, ...design, '--ledger', path('ledger.csv')]);
  expectKept('csv/ledger-of-evaluate', columnsOf(path('ledger.csv')));
});

it('verify', async () => {
  const flags = ['--rules', 'published', '--scenario', 'default', ...design, '--cases', '200'];
  expectKept('json/verify', fieldsOf(await printed(['verify', ...flags], { status: 1 })));
});

it('verify --ledger', async () => {
  // The ledger is of a far larger plant, so it has breaches to list.
  const flags = ['--ledger', fixture('run/ledger-synthetic.csv'), '--design', '1/1/1'];
  expectKept('json/verify-ledger', fieldsOf(await printed(['verify', ...flags], { status: 1 })));
});

it('report', async () => {
  const { out } = await written(['bound', '--data', TWO_DAYS]);
  expectKept('json/report', fieldsOf(await printed(['report', out])));
});

it('doctor', async () => {
  // With no GPU in sight, some check has a reason to give.
  expectKept('json/doctor', fieldsOf(await printed(['doctor'], { env: { CUDA_VISIBLE_DEVICES: '-1' } })));
});

it('data sample', async () => {
  const out = path('synthetic-day.csv');
  expectKept('json/data-sample', fieldsOf(await printed(['data', 'sample', '--days', '1', '--out', out])));
  expectKept('csv/data-sample', columnsOf(out));
});

const withGap = write('synthetic-gap.csv', readFileSync(TWO_DAYS, 'utf8').replace(/^2030-01-01T03.*\n/m, ''));

it('data inspect', async () => {
  const [whole, broken] = [
    await printed(['data', 'inspect', year]),
    await printed(['data', 'inspect', withGap]),
  ];
  expectKept('json/data-inspect', fieldsOf(whole, broken));
});

it('data import', async () => {
  const out = path('imported.csv');
  const flags = ['--energy', withGap, '--energy-column', 'energy', '--fill', '--out', out];
  expectKept('json/data-import', fieldsOf(await printed(['data', 'import', ...flags])));
  expectKept('csv/data-import', columnsOf(out));
});
