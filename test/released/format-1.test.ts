import { cpSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { loadScenario } from '../../src/effects/files/scenario-file.js';
import { evaluate } from '../../src/pipelines/evaluate.js';
import { run } from '../../src/pipelines/shared/run-pipeline.js';
import { train } from '../../src/pipelines/train.js';
import { projectPath, readJson, scratch } from '../support/files.js';
import { near } from '../support/market.js';

const { path, write } = scratch();

// These files stand for what users hold. Never write them again: add a folder for each new version.
describe('files of format version 1', () => {
  const fixture = (name) => projectPath(`test/fixtures/format-1/${name}`);
  const stored = readJson(fixture('run/result.json'));
  const [data, scenario] = [fixture('synthetic.csv'), fixture('scenario.yaml')];
  const resuming = (out) => run(train({ data, scenario, out, training: [stored.training], resume: true }));

  it('the scenario has the same values', async () =>
    expect(await run(loadScenario(scenario))).toMatchObject(stored.scenario));

  it('the model earns the same', async () => {
    const result = await run(evaluate({ policy: fixture('run'), data: [data] }));
    expect(result).toMatchObject({ design: stored.design, scenario: stored.scenario, policy: stored.policy });
    expect(result.results[0]).toMatchObject({
      period: near(stored.results[0].period, 0),
      seenInTraining: true,
    });
  });

  it('the ledger replays', async () => {
    const { results } = await run(
      evaluate({
        policy: 'replay',
        data: [fixture('run/ledger-synthetic.csv')],
        design: stored.design,
        scenario,
      }),
    );
    expect(results[0].period).toEqual(near(stored.results[0].period, 3));
  });

  it('the checkpoint resumes', async () => {
    cpSync(fixture('unfinished'), path('unfinished'), { recursive: true });
    const result = await resuming(path('unfinished'));
    expect(result.results[0].annual.netProfit / stored.results[0].annual.netProfit).toBeCloseTo(1, 1);
    expect(Object.keys(result)).toEqual(expect.arrayContaining(Object.keys(stored)));
    expect(Object.keys(result.results[0])).toEqual(expect.arrayContaining(Object.keys(stored.results[0])));
  });

  it.each([
    ['"formatVersion":1', '"formatVersion":2', 'newer'],
    ['"tasksDone":', '"tasksDone":1', 'damaged'],
  ])('a checkpoint with %s changed is refused', async (from, to, message) => {
    write('checkpoint.json', readFileSync(fixture('unfinished/checkpoint.json'), 'utf8').replace(from, to));
    await expect(resuming(path())).rejects.toThrow(message);
  });
});
