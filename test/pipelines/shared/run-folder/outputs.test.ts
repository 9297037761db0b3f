import { cpSync, existsSync, linkSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { loadData, loadPolicy } from '../../../../src/library/index.js';
import { bound } from '../../../../src/pipelines/bound.js';
import { importData } from '../../../../src/pipelines/data/import.js';
import { sample } from '../../../../src/pipelines/data/sample.js';
import { evaluate } from '../../../../src/pipelines/evaluate.js';
import { run } from '../../../../src/pipelines/shared/run-pipeline.js';
import { sweep } from '../../../../src/pipelines/sweep.js';
import { train } from '../../../../src/pipelines/train.js';
import { csvOf, projectPath, scratch } from '../../../support/files.js';
import { trainedRunAt } from '../../../support/folders.js';
import { syntheticDays } from '../../../support/market.js';

const { path, write } = scratch();
const days = csvOf(syntheticDays(3));
const data = write('days.csv', days);
const base = { policy: 'constant:1,0,0,1,1', design: '15/10/20', designs: ['15/10/20'], data, force: true };
const training = ['forecaster.updates=2', 'pathwise.updates=2'];

function fileAt(name: string, content: string): string {
  mkdirSync(dirname(path(name)), { recursive: true });
  return write(name, content);
}

async function expectRefused(command, precious: string, message: string): Promise<void> {
  const before = readFileSync(precious);
  await expect(run(command)).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringContaining(message),
  });
  expect(readFileSync(precious).equals(before)).toBe(true);
}

it.each([
  ['a symbolic link', (file: string) => (symlinkSync(file, `${file}.link`), `${file}.link`)],
  ['a hard link', (file: string) => (linkSync(file, `${file}.link`), `${file}.link`)],
  [
    'a linked folder',
    (file: string) => (symlinkSync(dirname(file), path('alias')), path('alias', 'days.csv')),
  ],
])('no output replaces an input through %s', async (name, linkTo) => {
  const file = fileAt(join(name, 'days.csv'), days);
  const link = linkTo(file);
  for (const [input, output] of [
    [link, file],
    [file, link],
  ]) {
    await expectRefused(evaluate({ ...base, data: input, ledger: output }), file, 'is also a data file');
    await expectRefused(importData({ energy: [input], out: output, force: true }), file, 'is also a source');
  }
});

it('no ledger replaces the policy, the scenario, the rules or loaded data', async () => {
  const folder = trainedRunAt(path('run'));
  const model = path('model.onnx');
  cpSync(join(folder, 'policy.onnx'), model);
  const scenario = write('scenario.yaml', 'extends: paper-case-1');
  const rules = write(
    'rules.mjs',
    `export { physical as default } from '${projectPath('dist/core/index.js')}';`,
  );
  for (const [options, ledger, role] of [
    [{ policy: folder }, join(folder, 'policy.onnx'), 'the policy'],
    [{ policy: model }, model, 'the policy'],
    [{ policy: await loadPolicy(model) }, model, 'the policy'],
    [{ data: await loadData(data) }, data, 'a data file'],
    [{ scenario }, scenario, 'the scenario'],
    [{ rules }, rules, 'part of the rules'],
  ] as const)
    await expectRefused(evaluate({ ...base, ...options, ledger }), ledger, `is also ${role}`);
});

it.each([
  ['ledger-days.csv', (out, file) => train({ ...base, training, test: file, out })],
  ['checkpoint.json', (out, file) => train({ ...base, training, data: file, out })],
  ['report.html', (out, file) => evaluate({ ...base, data: file, out })],
  ['result.json', (out, file) => bound({ ...base, data: file, out })],
  ['sweep.csv', (out, file) => sweep({ ...base, data: file, out })],
])("a run folder's %s does not replace an input", async (name, command) => {
  const file = fileAt(join(`has-${name}`, name), days);
  await expectRefused(command(dirname(file), file), file, 'is also a data file');
});

it.each(['policy.onnx', 'result.json', 'ledger-synthetic.csv'])(
  "no single output replaces a run's %s",
  async (name) => {
    const file = join(trainedRunAt(path(`run-${name}`)), name);
    await expectRefused(evaluate({ ...base, ledger: file }), file, 'is part of the run');
    await expectRefused(sample({ out: file, days: 2, force: true }), file, 'is part of the run');
  },
);

it.each(['result.json', 'REPORT.html', 'policy.onnx'])(
  'a ledger cannot be the %s of its own run folder',
  async (name) => {
    const out = path(`clash-${name}`);
    await expect(run(evaluate({ ...base, out, ledger: join(out, name) }))).rejects.toThrow('two outputs');
    expect(existsSync(out)).toBe(false);
  },
);

it("a ledger may be given the run folder's own name for it", async () => {
  const ledger = path('same', 'ledger-days.csv');
  await run(evaluate({ ...base, force: false, out: path('same'), ledger }));
  expect(readFileSync(ledger, 'utf8')).toMatch(/^timestamp,/);
});
