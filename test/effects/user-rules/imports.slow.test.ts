import { execFile } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { describe, expect, it } from 'vitest';
import { importRules } from '../../../src/effects/user-rules/load.js';
import { findRulesModule } from '../../../src/effects/user-rules/module.js';
import { run } from '../../../src/pipelines/shared/run-pipeline.js';
import { sha256 } from '../../../src/tables/hash.js';
import { csvOf, projectPath, readJson, scratch, sunstack } from '../../support/files.js';
import { syntheticDays } from '../../support/market.js';

const { path, write } = scratch();
const data = write('days.csv', csvOf(syntheticDays(2)));

function writeAll(folder: string, files: Record<string, string>): string {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(path(folder, name)), { recursive: true });
    writeFileSync(path(folder, name), text);
  }
  return path(folder, 'rules.mjs');
}

/** Rules whose only imbalance cost is a fee for each interval. */
const rulesWith = (imports: string, fee: string) => `
  import { createRequire } from 'node:module';
  import { physical, totalled } from 'sunstack/core';
  const require = createRequire(import.meta.url);
  ${imports}
  export default { ...physical, settle: (...given) => totalled({ ...physical.settle(...given), imbalance: ${fee} }) };`;

const IMPORTING = {
  'rules.mjs': rulesWith("import { fee } from './lib/tariff.mjs';", 'fee'),
  'lib/tariff.mjs': "export { fee } from './fee.mjs';",
  'lib/fee.mjs': 'export const fee = 1;',
};
const RAISED = { 'lib/fee.mjs': 'export const fee = 2;' };

/** In one process: evaluates, changes a 1 to a 2 in each file in turn, and evaluates after each. Gives the fees. */
async function feesAfterEdits(rules: string, edited: string[]) {
  const program = `
    import { readFileSync, writeFileSync } from 'node:fs';
    import { evaluate } from '${pathToFileURL(projectPath('dist/library/index.js'))}';
    const [rules, data, ...edited] = process.argv.slice(1);
    const fee = () => evaluate({ policy: 'constant:1,0,0,1,1', design: '11/5/20', data: [data], rules })
      .then(({ results }) => results[0].period.imbalance / 48, (error) => error.message);
    const fees = [await fee()];
    for (const file of edited) {
      writeFileSync(file, readFileSync(file, 'utf8').replace('1', '2'));
      fees.push(await fee());
    }
    console.log(JSON.stringify(fees));`;
  const flags = ['--input-type=module', '-e', program, rules, data, ...edited];
  return JSON.parse((await promisify(execFile)(process.execPath, flags)).stdout);
}

describe('a second load in one process', () => {
  it('sees a change behind every kind of import', async () => {
    const leaves = {
      'lib/fee.mjs': 'export const fee = 1;',
      'imported.json': '1',
      'dynamic.mjs': 'export default 1;',
      'lib/required.cjs': 'module.exports = 1;',
      'required.json': '1',
    };
    const rules = writeAll('kinds', {
      ...IMPORTING,
      ...leaves,
      'common.cjs': "module.exports = require('./lib/' + 'required.cjs');",
      'rules.mjs': rulesWith(
        `import { fee } from './lib/tariff.mjs';
         import json from './imported.json' with { type: 'json' };
         import common from './common.cjs';
         const dynamic = await import('./' + 'dynamic.mjs');`,
        "fee + json + dynamic.default + common + require('./' + 'required.json')",
      ),
    });
    const edited = Object.keys(leaves).map((name) => path('kinds', name));
    expect(await feesAfterEdits(rules, edited)).toEqual([5, 6, 7, 8, 9, 10]);
  });

  it('refuses a changed package, which it cannot load again', async () => {
    const rules = writeAll('package', {
      'rules.mjs': rulesWith("import { fee } from 'tariff';", 'fee'),
      'node_modules/tariff/package.json': '{ "exports": "./index.mjs" }',
      'node_modules/tariff/index.mjs': "export { fee } from './fee.mjs';",
      'node_modules/tariff/fee.mjs': 'export const fee = 1;',
    });
    expect(await feesAfterEdits(rules, [path('package/node_modules/tariff/fee.mjs')])).toEqual([
      1,
      expect.stringMatching(/fee\.mjs has changed.*Restart/),
    ]);
  });
});

describe('the hash of a rules module', () => {
  const hashOf = async (rules: string) => (await run(findRulesModule(rules))).sha256;

  it('covers a require on a rare branch, and not where the folder is', async () => {
    const rules = writeAll('rare', {
      'rules.mjs': rulesWith('', "given[3].prices.energy < 0 ? require('./rare.json') : 0"),
      'rare.json': '1',
    });
    const first = await hashOf(rules);
    cpSync(path('rare'), path('moved'), { recursive: true });
    expect(await hashOf(path('moved/rules.mjs'))).toBe(first);
    expect(await hashOf(writeAll('rare', { 'rare.json': '2' }))).not.toBe(first);
  });

  it("is the file's own when it imports only Sunstack", async () => {
    const example = projectPath('examples/two-price.mjs');
    expect(await hashOf(example)).toBe(sha256(readFileSync(example)));
  });

  it('stops a thread from loading files that changed after they were hashed', async () => {
    const found = await run(findRulesModule(writeAll('late', IMPORTING)));
    writeAll('late', RAISED);
    await expect(importRules(found)).rejects.toThrow(/fee\.mjs changed while/);
  });
});

describe('rules that need their host', () => {
  const feeUnder = async (rules: string) => {
    const flags = ['--policy', 'constant:1,0,0,1,1', '--design', '11/5/20', '--data', data, '--json'];
    const { status, stdout, stderr } = await sunstack('evaluate', ...flags, '--rules', rules);
    expect(status, stderr).toBe(0);
    return JSON.parse(stdout).results[0].period.imbalance / 48;
  };

  it('may read the command line', async () => {
    const imports = "const fee = require(process.argv[process.argv.indexOf('--rules') + 1] + '.json');";
    const rules = writeAll('argv', { 'rules.mjs': rulesWith(imports, 'fee'), 'rules.mjs.json': '3' });
    expect(await feeUnder(rules)).toBe(3);
    process.argv.push('--rules', rules);
    const { files } = await run(findRulesModule(rules)).finally(() => process.argv.splice(-2));
    expect(files.map((file) => basename(file.path))).toEqual(['rules.mjs', 'rules.mjs.json']);
  });

  it('may do what a thread cannot, and a change in their imports is still seen', async () => {
    const rules = writeAll('chdir', {
      ...IMPORTING,
      'rules.mjs': `process.chdir('.');${IMPORTING['rules.mjs']}`,
    });
    expect(await feesAfterEdits(rules, [path('chdir/lib/fee.mjs')])).toEqual([1, 2]);
  });
});

it('a comparison is run again when a file behind its rules changes', async () => {
  const flags = ['--data', data, '--design', '11/5/20', '--seeds', '1', '--oversizing', 'none', '--json'];
  const training = ['--training', 'forecaster.updates=2', '--training', 'pathwise.updates=2'];
  const feeUnder = async (files: Record<string, string>) => {
    const rules = writeAll('compared', files);
    const { stdout } = await sunstack(
      'compare',
      ...flags,
      ...training,
      '--rules',
      rules,
      '--out',
      path('compare'),
    );
    return JSON.parse(stdout).hybrid.results[0].period.imbalance.median / 48;
  };
  expect([await feeUnder(IMPORTING), await feeUnder(RAISED)]).toEqual([1, 2]);
});

describe('--resume', () => {
  const fixture = (name: string) => projectPath(`test/fixtures/format-1/${name}`);
  const { training } = readJson(fixture('run/result.json'));
  const flags = Object.entries(training).flatMap(([group, settings]) =>
    Object.entries(settings).flatMap(([key, value]) => [
      '--training',
      `${group}.${key}=${JSON.stringify(value)}`,
    ]),
  );
  const inputs = ['--data', fixture('synthetic.csv'), '--scenario', fixture('scenario.yaml'), ...flags];

  /** The stored checkpoint, as if its run had had rules with this hash. */
  const checkpointUnder = (folder: string, hash: string, stamp = {}) => {
    const stored = readJson(fixture('unfinished/checkpoint.json'));
    const job = { ...stored.job, 'rule set': hash };
    writeAll(folder, { 'run/checkpoint.json': JSON.stringify({ ...stored, ...stamp, job }) });
  };
  const resume = (folder: string) =>
    sunstack(
      'size',
      ...inputs,
      '--rules',
      path(folder, 'rules.mjs'),
      '--out',
      path(folder, 'run'),
      '--resume',
    );

  it('refuses a checkpoint once a file behind its rules has changed', async () => {
    const { sha256: hash } = await run(findRulesModule(writeAll('changed', IMPORTING)));
    checkpointUnder('changed', hash, { build: 'any' });
    writeAll('changed', RAISED);
    expect(await resume('changed')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('a different rule set'),
    });
  });

  it.each([
    ['alone', { 'rules.mjs': rulesWith('', '1') }, false],
    ['importing', IMPORTING, true],
  ])(
    'carries on a checkpoint of 0.1.0 under rules %s, and says what it cannot know',
    async (name, files, hasImports) => {
      writeAll(name, files);
      checkpointUnder(name, sha256(files['rules.mjs']));
      const { status, stderr } = await resume(name);
      expect([status, stderr]).toEqual([0, expect.stringContaining('was written by Sunstack 0.1.0')]);
      expect(stderr.includes('does not record the files that the rules import')).toBe(hasImports);
    },
  );
});
