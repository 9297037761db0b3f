import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { run } from '../../../../src/pipelines/shared/run-pipeline.js';
import { train } from '../../../../src/pipelines/train.js';
import { csvOf, readJson, scratch, sunstack } from '../../../support/files.js';
import { syntheticDays } from '../../../support/market.js';

const { path, write } = scratch();
const data = write('days.csv', csvOf(syntheticDays(3)));
const policyOf = (folder) => readFileSync(path(folder, 'policy.onnx'));

it('learns a policy better than the one it starts with, and than the constant policy', async () => {
  const training = [
    'forecaster.updates=20',
    'ddpg.episodes=400',
    'ddpg.updatesPerCycle=25',
    'ddpg.batch=64',
    'ddpg.noiseDecay=0.995',
  ];
  const { results, policy } = await run(
    train({ data, out: path('fixed'), design: '15/10/20', learner: 'ddpg', training }),
  );
  const [untrained] = readJson(path('fixed', 'history.json')).actor;
  expect(policy.learner).toBe('ddpg');
  expect(results[0].annual.operating).toBeGreaterThan(1.1 * untrained.annualOperating);
  expect(results[0].annual.operating).toBeGreaterThan(results[0].constant.annual.operating);
});

it('moves the design, and resumes to the very same model', async () => {
  const ddpg = {
    episodes: 48,
    episodesPerCycle: 4,
    updatesPerCycle: 4,
    batch: 16,
    replaySize: 1000,
    keepBest: false,
    design: { startEpisode: 8, episodesPerUpdate: 8 },
  };
  const options = { data, learner: 'ddpg', training: [{ forecaster: { updates: 5 }, ddpg }] };
  expect((await run(train({ ...options, out: path('whole') }))).design.pvMw).toBeGreaterThan(15.5);

  const stop = new AbortController();
  let steps = 0;
  const onProgress = ({ stage }) =>
    stage === 'Training the policy' && ++steps === 23 && setImmediate(() => stop.abort());
  await expect(
    run(train({ ...options, out: path('stopped') }), { signal: stop.signal, onProgress }),
  ).rejects.toThrow(/abort/);
  expect(readJson(path('stopped', 'checkpoint.json')).state.episodesDone).toBeGreaterThan(8);
  await run(train({ ...options, out: path('stopped'), resume: true }));
  expect(policyOf('stopped').equals(policyOf('whole'))).toBe(true);
});

describe('monthly actors', () => {
  const months = write('months.csv', csvOf(syntheticDays(64)));
  const settings = [
    'forecaster.updates=3',
    'variation.share=0',
    'ddpg.episodes=4',
    'ddpg.updatesPerCycle=4',
    'ddpg.hiddenUnits=8',
  ];

  /** The physical rules, except that on a worker thread they first run `fault`. */
  const trainUnder = (name, fault, ...more) => {
    const code = `
      import { writeFileSync } from 'node:fs';
      import { isMainThread } from 'node:worker_threads';
      import { physical } from 'sunstack/core';
      const isFirst = () => { try { return !writeFileSync(${JSON.stringify(path(`${name}.mark`))}, '', { flag: 'wx' }); } catch { return false; } };
      let calls = 0;
      export default { ...physical, name: 'mine', store(...inputs) { if (!isMainThread && ++calls === 50) { ${fault} } return physical.store(...inputs); } };`;
    const flags = [...settings, ...more].flatMap((setting) => ['--training', setting]);
    return sunstack(
      'train',
      '--learner',
      'ddpg',
      '--threads',
      '2',
      '--design',
      '15/10/20',
      '--data',
      months,
      '--rules',
      write(`${name}.mjs`, code),
      '--out',
      path(name),
      ...flags,
    );
  };

  it('give the same model when one dies and is restarted', async () => {
    const [calm, troubled] = await Promise.all([
      trainUnder('calm', ''),
      trainUnder('once', 'if (isFirst()) process.exit(9);'),
    ]);
    expect(calm).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('3 monthly actors on worker threads'),
    });
    expect(troubled).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/Restarting the actor for \w+: it exited with status 9/),
    });
    expect(policyOf('once').equals(policyOf('calm'))).toBe(true);
  });

  it.each([
    ['keeps throwing', 'throw new Error("broken");', [], /the actor for \w+ failed 3 times: broken/],
    ['hangs', 'for (;;);', ['ddpg.actorTimeoutSeconds=1.5'], /failed 3 times: it gave no answer in 1.5 s/],
  ])('fail the run clearly when one %s', async (name, fault, more, message) => {
    expect(await trainUnder(name, fault, ...more)).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(message),
    });
  });
});
