import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import * as tf from '@tensorflow/tfjs-core';
import { expect, it, vi } from 'vitest';
import { run } from '../../../src/pipelines/shared/run-pipeline.js';
import { train } from '../../../src/pipelines/train.js';
import { csvOf, scratch } from '../../support/files.js';
import { syntheticDays } from '../../support/market.js';

const { path, write } = scratch();

/** The package's JavaScript comes from the registry, though its native library may not be installable. */
function nativeKernelNames() {
  const archive = execFileSync('npm', ['pack', '--silent', `@tensorflow/tfjs-node-gpu@${tf.version_core}`], {
    cwd: path(),
    encoding: 'utf8',
  }).trim();
  execFileSync('tar', ['xzf', archive], { cwd: path() });
  const registry = readFileSync(path('package/dist/register_all_kernels.js'), 'utf8');
  return readdirSync(path('package/dist/kernels'))
    .filter((file) => file.endsWith('.js') && registry.includes(`./kernels/${file.slice(0, -3)}"`))
    .map(
      (file) =>
        tf[/kernelName: tfjs_1\.(\w+)/.exec(readFileSync(path('package/dist/kernels', file), 'utf8'))?.[1]],
    );
}

it('training uses only kernels that tfjs-node-gpu registers', async () => {
  vi.stubEnv('SUNSTACK_KERNELS', 'stock');
  const runKernel = vi.spyOn(tf.engine(), 'runKernel');
  const data = write('days.csv', csvOf(syntheticDays(3)));
  await run(train({ data, out: path('run'), training: ['forecaster.updates=2', 'pathwise.updates=4'] }));
  await run(
    train({
      data,
      out: path('ddpg'),
      learner: 'ddpg',
      training: ['forecaster.updates=2', 'ddpg.episodes=16', 'ddpg.updatesPerCycle=2'],
    }),
  );
  const used = new Set(runKernel.mock.calls.map(([name]) => name));
  const registered = nativeKernelNames();
  expect(used).toContain('BatchMatMul');
  expect([...used].filter((name) => !registered.includes(name))).toEqual([]);
});
