import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { expect, it } from 'vitest';
import { codeCacheOf } from '../../../src/effects/bundle/bundle-script.js';
import { csvOf, projectPath, scratch, start } from '../../support/files.js';
import { installedCopy } from '../../support/installed-copy.js';
import { syntheticDays } from '../../support/market.js';

const { path, write } = scratch();
const data = write('days.csv', csvOf(syntheticDays(3)));
const built = (name) => pathToFileURL(projectPath(`dist/${name}`)).href;
const node = (...args) =>
  execFileSync(process.execPath, args, { encoding: 'utf8', env: { ...process.env, NODE_OPTIONS: '' } });

const commandBundleIn = (root) =>
  pathToFileURL(
    `${root}/dist/bundle/${readdirSync(`${root}/dist/bundle`).find((name) => /^main-\w+\.cjs$/.test(name))}`,
  );

it.each([
  'cli/main.js',
  'effects/threads/actor-worker.js',
  'effects/threads/batch-worker.js',
  'effects/threads/training-worker.js',
  'pipelines/job-process.js',
  'service/request-worker.js',
])('%s starts a bundle', (name) =>
  expect(readFileSync(new URL(built(name)), 'utf8')).toContain('await runBundle('),
);

it('V8 accepts the bytecode that the build stored for the command', () => {
  const program = `
    import { compileBundle } from '${built('effects/bundle/bundle-script.js')}';
    console.log(compileBundle(new URL('${commandBundleIn(projectPath(''))}')).cachedDataRejected);`;
  expect(node('--input-type=module', '-e', program)).toBe('false\n');
});

it('gives the same result with bytecode, with some that V8 refuses, and with none', () => {
  installedCopy(path('copy'));
  const policy = projectPath('models/caiso.onnx');
  const evaluate = () =>
    node(path('copy/dist/cli/main.js'), 'evaluate', '--policy', policy, '--data', data, '--json');
  const cache = codeCacheOf(commandBundleIn(path('copy')));
  const cached = evaluate();
  expect(JSON.parse(cached).results[0].period.operating).toBeGreaterThan(0);
  writeFileSync(cache, 'not bytecode'.repeat(100));
  expect(evaluate()).toBe(cached);
  rmSync(cache);
  expect(evaluate()).toBe(cached);
});

it('evaluates a model with no package from node_modules but onnxruntime', () => {
  const hooks = write(
    'hooks.mjs',
    `import { appendFileSync } from 'node:fs';
    export const load = (url, context, next) => (appendFileSync(${JSON.stringify(path('loaded'))}, url + '\\n'), next(url, context));`,
  );
  const watcher = write(
    'watcher.mjs',
    `import { appendFileSync } from 'node:fs';
    import { createRequire, register } from 'node:module';
    register('${pathToFileURL(hooks)}');
    const required = () => Object.keys(createRequire(import.meta.url).cache).join('\\n');
    process.on('exit', () => appendFileSync(${JSON.stringify(path('loaded'))}, required()));`,
  );
  const main = projectPath('dist/cli/main.js');
  node('--import', pathToFileURL(watcher).href, main, 'evaluate', '--policy', 'caiso', '--data', data);
  const loaded = readFileSync(path('loaded'), 'utf8');
  const packages = loaded.match(/(?<=node_modules[\\/])[^\\/]+/g);
  expect(new Set(packages.map((name) => name.replace(/-.*/, '')))).toEqual(new Set(['onnxruntime']));
  expect(loaded.match(/^file:.*\/dist\/(core|effects|pipelines|tables)\//gm).length).toBeLessThan(5);
});

it("knows an InputError that a user's rules throw, though they import the unbundled core", async () => {
  const rules = write(
    'refusing.mjs',
    `import { InputError, physical } from 'sunstack/core';
    export default {
      ...physical,
      allocate(plant, decision) {
        if (plant.design.pvMw === 7) throw new InputError('no plant of 7 MW');
        return physical.allocate(plant, decision);
      },
    };`,
  );
  const args = ['--policy', 'constant:1,0,0,1,1', '--design', '7/1/1', '--data', data, '--rules', rules];
  expect(await start(['evaluate', ...args]).done).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('no plant of 7 MW'),
  });
});
