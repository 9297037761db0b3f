import { once } from 'node:events';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, it, vi } from 'vitest';
import { evaluate } from '../../../../src/pipelines/evaluate.js';
import { report } from '../../../../src/pipelines/report.js';
import { run } from '../../../../src/pipelines/shared/run-pipeline.js';
import { csvOf, projectPath, readJson, scratch, start } from '../../../support/files.js';
import { contentsOf, trainedRunAt } from '../../../support/folders.js';
import { syntheticDays } from '../../../support/market.js';

const { path, write } = scratch();
const data = write('synthetic.csv', csvOf(syntheticDays(3)));
const training = (updates: number) => [
  'train',
  '--data',
  data,
  '--design',
  '15/10/20',
  '--training',
  'forecaster.updates=2',
  '--training',
  `pathwise.updates=${updates}`,
];

it('train --force --out ., killed at each rename in turn, leaves one whole run that opens', async () => {
  const NODE_OPTIONS = `--import=${pathToFileURL(projectPath('test/support/kill-at-rename.mjs'))}`;
  const old = contentsOf(trainedRunAt(path('old')));
  const killed: string[] = [];
  let fresh: Record<string, string> | undefined;
  while (fresh === undefined) {
    const cwd = trainedRunAt(path(`killed-${killed.length}`));
    const env = { ...process.env, NODE_OPTIONS, KILL_AT_RENAME: String(killed.length + 1) };
    const { status, stderr } = await start([...training(2), '--force', '--out', '.'], { cwd, env }).done;
    expect([null, 0], stderr).toContain(status);
    if (status === 0) fresh = contentsOf(cwd);
    else killed.push(cwd);
  }

  expect(killed.length).toBeGreaterThan(5);
  for (const folder of killed) {
    const seen = contentsOf(folder);
    if (seen['result.json'] === old['result.json']) delete seen['checkpoint.json'];
    expect([old, fresh]).toContainEqual(seen);
    const { policy } = await run(evaluate({ policy: folder, data }));
    expect(policy.sha256).toBe(readJson(join(folder, 'result.json')).policy.sha256);
    await run(report({ folder }));
    expect(readdirSync(folder).filter((name) => name.startsWith('.'))).toEqual([]);
    expect(contentsOf(folder)).toMatchObject({ ...seen, 'report.html': expect.any(String) });
  }
});

it('a live process keeps its folder, and a killed one does not', async () => {
  const out = path('busy');
  const command = [...training(100_000), '--out', out];
  const first = start(command);
  try {
    await vi.waitUntil(() => existsSync(join(out, 'checkpoint.json')), { timeout: 300_000 });
    for (const flag of ['--force', '--resume']) {
      expect(await start([...command, flag]).done).toMatchObject({
        status: 2,
        stderr: expect.stringContaining(`${out} is in use by another run (process ${first.child.pid})`),
      });
    }
  } finally {
    first.child.kill('SIGKILL');
  }
  await first.done;

  const resumed = start([...command, '--resume']);
  const [text] = await once(resumed.child.stderr, 'data');
  resumed.child.kill('SIGKILL');
  await resumed.done;
  expect(String(text)).toContain('Resuming from');
});
