import { once } from 'node:events';
import { setTimeout as pause } from 'node:timers/promises';
import { Redis } from 'ioredis';
import { afterEach, beforeEach, expect, it } from 'vitest';
import { csvOf, scratch, start } from '../../../support/files.js';
import { installedCopy } from '../../../support/installed-copy.js';
import { syntheticDays } from '../../../support/market.js';
import { freePort, saying, startRedis } from '../../../support/redis.js';

const { path, write } = scratch();
write('days.csv', csvOf(syntheticDays(2)));
const file = write(
  'study.yaml',
  'data: days.csv\ndesigns: 11/5/20\ntraining: { forecaster: { updates: 2 }, pathwise: { updates: 6 } }',
);

let port, redis, client;
const running = [];

beforeEach(async () => {
  port = await freePort();
  redis = await startRedis(port, path());
  client = new Redis(redis.address, { maxRetriesPerRequest: null }).on('error', () => undefined);
});

afterEach(() => {
  client.disconnect();
  for (const child of [...running.splice(0), redis.server]) child.kill('SIGKILL');
});

function started(args: string[], launch = start) {
  const command = launch([...args, '--queue', redis.address]);
  running.push(command.child);
  return command;
}
const startWorker = (launch = start) => started(['worker', '--jobs', '1'], launch);

/** Resolves once the study's job is in Redis. */
async function startStudy(out: string, launch = start) {
  const study = started(['study', file, '--out', path(out)], launch);
  while ((await client.keys('bull:*-seed-*')).length === 0) await pause(20);
  return study;
}

async function stop({ child, done }) {
  child.kill('SIGTERM');
  return (await done).status;
}

const dataKey = async () => (await client.keys('sunstack:file:*'))[0];

it('a job outlives four clean stops of its workers', async () => {
  const study = await startStudy('stops');
  for (let stops = 0; stops < 4; stops++) {
    const worker = startWorker();
    await Promise.race([saying(worker.child.stderr, 'Started '), study.done]);
    expect(await stop(worker)).toBe(0);
  }
  startWorker();
  expect(await study.done).toMatchObject({ status: 0 });
});

it('a study sends its job and its data again after Redis restarts empty under a busy worker', async () => {
  const study = await startStudy('restart');
  await saying(startWorker().child.stderr, 'Started ');
  redis.server.kill('SIGKILL');
  await once(redis.server, 'exit');
  redis = await startRedis(port, path());
  expect(await study.done).toMatchObject({ status: 0 });
});

it.each([
  ['expired', (key) => client.del(key)],
  ['damaged', (key) => client.set(key, 'not the data')],
])('data that has %s while its job waited is sent again', async (name, spoil) => {
  const study = await startStudy(name);
  await spoil(await dataKey());
  startWorker();
  expect(await study.done).toMatchObject({ status: 0 });
});

it('a rerun tries again a job that failed while its study was stopped', async () => {
  await stop(await startStudy('absent'));
  await client.del(await dataKey());
  await saying(startWorker().child.stderr, 'missing from Redis');
  expect(await started(['study', file, '--out', path('absent')]).done).toMatchObject({ status: 0 });
});

it('a worker on other code of the same version takes no job, and the study says so', async () => {
  const other = installedCopy(path('other'));
  other.patch();
  const stranger = startWorker(other.start);
  await saying(stranger.child.stderr, 'Taking jobs');
  expect(await (await startStudy('mixed')).done).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(
      /the study runs Sunstack \S+, and the workers run \S+\+\w+\. Its jobs stay queued/,
    ),
  });

  await saying(startWorker().child.stderr, 'Started ');
  expect(await (await startStudy('mixed')).done).toMatchObject({ status: 0 });
  await stop(stranger);
  expect((await stranger.done).stderr).not.toContain('Started');
});

it('a worker whose code is replaced under it stops, and hands its job back', async () => {
  const copy = installedCopy(path('upgraded'));
  const worker = startWorker(copy.start);
  await saying(worker.child.stderr, 'Taking jobs');
  copy.patch();
  const study = await startStudy('upgrade');
  await Promise.race([worker.done, study.done]);
  expect(worker.child.exitCode).toBe(1);
  expect((await worker.done).stderr).toContain('was replaced by');
  startWorker();
  expect(await study.done).toMatchObject({ status: 0 });
});
