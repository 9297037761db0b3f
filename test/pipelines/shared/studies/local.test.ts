import { expect, it, vi } from 'vitest';
import type { Job } from '../../../../src/pipelines/shared/studies/job.js';
import { runLocally } from '../../../../src/pipelines/shared/studies/local.js';
import { scriptedProcesses } from '../../../support/scripted-services.js';
import { runOnTestClock } from '../../../support/test-clock.js';

vi.mock('node:os', async (real) => ({ ...(await real()), availableParallelism: () => 8 }));

async function running(scripts: Parameters<typeof scriptedProcesses>[0]) {
  const { starts, layer } = scriptedProcesses(scripts);
  const jobs = Object.keys(scripts).map((id) => ({ id }) as Job);
  const ended: string[] = [];
  const pipeline = runLocally(jobs, { out: 'study', concurrency: 1 }, ({ id }) => void ended.push(id));
  const { value: failures, notices } = await runOnTestClock(pipeline, layer);
  return { starts, failures, notices, ended };
}

it('gives a job that dies three tries, and one that fails only one, and goes on to the next', async () => {
  expect(await running({ dying: ['Died'], failing: ['Failed'], sound: ['Done'] })).toEqual({
    starts: { dying: 3, failing: 1, sound: 1 },
    failures: [
      { job: 'dying', reason: 'Died at start 3' },
      { job: 'failing', reason: 'Failed at start 1' },
    ],
    notices: ['Running dying again: Died at start 1', 'Running dying again: Died at start 2'],
    ended: ['dying', 'failing', 'sound'],
  });
});

it('counts stops apart from deaths', async () => {
  const stops = new Array(49).fill('Stopped');
  expect(await running({ job: ['Died', ...stops, 'Died', 'Done'] })).toMatchObject({
    starts: { job: 52 },
    failures: [],
  });
});

it.each([
  [['Died', 'Stopped', 'Died', 'Stopped', 'Died', 'Done'], 'Died at start 5'],
  [['Stopped', 'Died', 'Stopped'], 'Stopped at start 51'],
] as const)('starts neither count afresh: %j', async (script, reason) => {
  expect((await running({ job: script })).failures).toEqual([{ job: 'job', reason }]);
});

it.each([
  [8, 8, 1],
  [8, 3, 2],
  [2, 8, 4],
  [1, 8, 8],
  [12, 12, 1],
])('on 8 cores, %d jobs run %d at a time get %d threads each', async (count, concurrency, threads) => {
  const jobs = Array.from({ length: count }, (_, index) => ({ id: `job-${index}` }) as Job);
  const { threadsGiven, layer } = scriptedProcesses(Object.fromEntries(jobs.map(({ id }) => [id, ['Done']])));
  await runOnTestClock(
    runLocally(jobs, { out: 'study', concurrency }, () => undefined),
    layer,
  );
  expect(threadsGiven).toEqual(jobs.map(() => threads));
});
