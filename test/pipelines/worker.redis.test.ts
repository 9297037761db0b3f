import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { csvOf, scratch, start, sunstack } from '../support/files.js';
import { syntheticDays } from '../support/market.js';
import { freePort, saying, startRedis } from '../support/redis.js';

const { path, write } = scratch();
write('days.csv', csvOf(syntheticDays(3)));
const file = write(
  'study.yaml',
  'data: days.csv\nseeds: 2\nlearners: [pathwise, ddpg]\ndesigns: 15/10/20\ntraining: { forecaster: { updates: 20 }, pathwise: { updates: 60 }, ddpg: { episodes: 40 } }',
);

const running = [];
let queue;

beforeAll(async () => {
  const { server, address } = await startRedis(await freePort(), path());
  running.push(server);
  queue = address;
});

afterAll(() => running.forEach((child) => child.kill('SIGKILL')));

/** In a folder of its own: it shares nothing with the study but Redis. */
function startWorker(name) {
  mkdirSync(path(name));
  const worker = start(['worker', '--queue', queue, '--jobs', '1'], {
    cwd: path(name),
    env: { ...process.env, TMPDIR: path(name) },
  });
  running.push(worker.child);
  return worker;
}

const filesIn = (folder) =>
  Object.fromEntries(
    readdirSync(path(folder), { recursive: true })
      .filter((name) => /\.(json|csv|onnx|html)$/.test(name))
      .sort()
      .map((name) => [name, readFileSync(path(folder, name)).toString('base64')]),
  );

it('with one of two workers killed mid-job, a study ends with every result once, equal to a local run', async () => {
  const [doomed, survivor] = ['doomed', 'survivor'].map(startWorker);
  const queued = sunstack('study', file, '--out', path('queued'), '--queue', queue);
  const [, lostJob] = /Started (\S+)\./.exec(await saying(doomed.child.stderr, 'Started '));
  await new Promise((resolve) => setTimeout(resolve, 1500));
  doomed.child.kill('SIGKILL');

  expect(await queued).toMatchObject({ status: 0 });
  survivor.child.kill('SIGTERM');
  const { status, stderr } = await survivor.done;
  const finished = stderr.match(/(?<=Finished )\S+(?=\.)/g);
  expect(status).toBe(0);
  expect(finished).toContain(lostJob);
  expect(finished.sort()).toEqual(readdirSync(path('queued', 'jobs')).sort());
  expect(stderr).not.toContain('secret');

  expect(await sunstack('study', file, '--out', path('local'))).toMatchObject({ status: 0 });
  expect(filesIn('queued')).toEqual(filesIn('local'));
});

it('fails quickly and clearly when Redis cannot be used', async () => {
  const refused = await sunstack(
    'study',
    file,
    '--out',
    path('none'),
    '--queue',
    `redis://127.0.0.1:${await freePort()}`,
  );
  expect(refused).toMatchObject({ status: 1, stderr: expect.stringContaining('cannot reach Redis') });
  const locked = await sunstack('worker', '--queue', queue.replace('secret', 'mistaken'));
  expect(locked).toMatchObject({ status: 1, stderr: expect.stringContaining('WRONGPASS') });
  expect(locked.stderr).not.toContain('mistaken');
  expect(await sunstack('worker', '--queue', 'localhost')).toMatchObject({ status: 2 });
});
