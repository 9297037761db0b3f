// What studies and comparisons take, print and write.
// To add to the lists at a release: `RECORD_RELEASE=1 npx vitest run test/released`. See support/lists.ts.
import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { readJson, scratch } from '../support/files.js';
import { fieldsOf } from './support/fields.js';
import { expectKept } from './support/lists.js';
import { fixture, printed, TINY_FLAGS, TINY_TRAINING, TWO_DAYS } from './support/product.js';

const { path, write } = scratch();

it('compare', async () => {
  const flags = [
    '--data',
    TWO_DAYS,
    '--design',
    '10/5/20',
    '--seeds',
    '1',
    '--oversizing',
    '1',
    ...TINY_FLAGS,
  ];
  const comparison = await printed(['compare', ...flags, '--out', path('compare')]);
  expect(readJson(path('compare', 'compare.json'))).toEqual(comparison);
  expectKept('json/compare', fieldsOf(comparison));
  expectKept('files/comparison-folder', readdirSync(path('compare')));
});

it('study', async () => {
  const file = write(
    'study.json',
    JSON.stringify({ data: TWO_DAYS, designs: ['size', '11/5/20'], training: TINY_TRAINING }),
  );
  const args = ['study', file, '--out', path('study')];
  const whole = await printed(args);
  expect(readJson(path('study', 'study.json'))).toEqual(whole);
  expectKept('files/study-folder', readdirSync(path('study')));

  // A file where a job's folder should be makes that job fail, which fills `failures`.
  const job = path('study', whole.groups[1].runs[0].folder);
  rmSync(job, { recursive: true });
  writeFileSync(job, '');
  expectKept('json/study', fieldsOf(whole, await printed(args, { status: 1 })));
});

it('each key of a stored study file still has its effect', async () => {
  const { name, seeds, groups } = await printed([
    'study',
    fixture('study-of-every-key/study.yaml'),
    '--out',
    path('keys'),
  ]);
  expect({ name, seeds }).toEqual({ name: 'every key', seeds: [7] });
  const scenarios = [
    ['present-day', { costs: { batteryLifeYears: 15 } }],
    ['scenario', { connection: { importLimitMw: 4 } }],
    ['cheap battery', { capacity: { durationHours: 8 }, costs: { batteryUsdPerKwh: 120 } }],
  ];
  const fixedDesign = { pvMw: 11, batteryMw: 5, batteryMwh: 20 };
  expect(groups).toMatchObject(
    scenarios.flatMap(([scenario, settings]) =>
      ['pathwise', 'ddpg'].map((learner) => ({ scenario, settings, learner, fixedDesign, complete: true })),
    ),
  );
  expect(readJson(path('keys', groups[1].runs[0].folder, 'result.json'))).toMatchObject({
    results: [
      { from: '2030-01-02T00:00:00-06:00', to: '2030-01-03T23:00:00-06:00' },
      { data: 'synthetic.csv' },
    ],
    // The discount is the paper's schedule's.
    training: { ddpg: { episodes: 2, discount: 0.99 } },
  });
});
