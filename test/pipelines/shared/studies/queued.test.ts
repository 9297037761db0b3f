import { resolve } from 'node:path';
import * as Layer from 'effect/Layer';
import { expect, it } from 'vitest';
import { runningBuild } from '../../../../src/effects/package.js';
import type { JobStatus } from '../../../../src/effects/queue/job-queue.js';
import { runFileNamesFor } from '../../../../src/pipelines/shared/run-folder/file-names.js';
import type { Job } from '../../../../src/pipelines/shared/studies/job.js';
import { MISSING_DATA, runThroughQueue } from '../../../../src/pipelines/shared/studies/queued.js';
import { sha256 } from '../../../../src/tables/hash.js';
import { memoryFiles } from '../../../support/memory-files.js';
import { scriptedQueue } from '../../../support/scripted-services.js';
import { runOnTestClock } from '../../../support/test-clock.js';

const DATA = 'the bytes of a data file';
const job = {
  id: 'job',
  paths: ['days.csv'],
  spec: { data: { name: 'days.csv', sha256: sha256(DATA) }, test: [] },
} as Job;
const names = runFileNamesFor(job.paths);

const absent: JobStatus = { state: 'absent' };
const pending: JobStatus = { state: 'pending', fraction: 0.5 };
const failed = (reason: string): JobStatus => ({ state: 'failed', reason });
const doneWith = (sent: string[]): JobStatus => ({
  state: 'done',
  files: Object.fromEntries(sent.map((name) => [name, Buffer.from(name)])),
});

async function studying(statuses: JobStatus[], workerBuilds = [[runningBuild()]]) {
  const [queue, files] = [scriptedQueue(statuses, workerBuilds), memoryFiles({ 'days.csv': DATA })];
  const pipeline = runThroughQueue([job], 'study', 'redis://queue.example', () => undefined);
  const ending = await runOnTestClock(pipeline, Layer.merge(queue.layer, files.layer));
  return { ...ending, ...queue, written: [...files.contents.keys()].slice(1) };
}

it('polls twice a second, and keeps only the files that the job should give', async () => {
  expect(await studying([absent, pending, pending, doneWith([...names, '../other'])])).toMatchObject({
    value: [],
    pollsAtMs: [0, 500, 1000, 1500],
    calls: ['add', 'remove'],
    written: names.map((name) => resolve('study/jobs/job', name)),
  });
});

it("tries again after an earlier study's failure, but not after its own", async () => {
  expect(await studying([failed('earlier'), failed('ours')])).toMatchObject({
    value: [{ job: 'job', reason: 'ours' }],
    calls: ['remove', 'add', 'remove'],
  });
});

it('sends lost data five times', async () => {
  const { value, calls } = await studying([absent, failed(MISSING_DATA)]);
  expect(value).toEqual([{ job: 'job', reason: MISSING_DATA }]);
  expect(calls.filter((call) => call === 'putFile')).toHaveLength(5);
});

it('gives up after ten seconds on end with only workers of another build', async () => {
  const other = ['0.0.1'];
  const { error, notices, workerChecksAtMs } = await studying([pending], [other, other, [], other]);
  expect(error.message).toContain('the workers run 0.0.1');
  expect(workerChecksAtMs.at(-1)).toBe(1500 + 10_000);
  expect(notices).toEqual([
    'Waiting for workers. Start some with: sunstack worker --queue redis://queue.example',
  ]);
});
