import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { run } from '../../../../src/pipelines/shared/run-pipeline.js';
import { study } from '../../../../src/pipelines/study.js';
import { csvOf, projectPath, readJson, scratch, start, sunstack } from '../../../support/files.js';
import { installedCopy } from '../../../support/installed-copy.js';
import { syntheticDays } from '../../../support/market.js';

const { path, write } = scratch();
const studyOf = (data: string) => {
  write(data, csvOf(syntheticDays(2)));
  return write(
    `${data}.yaml`,
    `data: ${data}\ndesigns: 11/5/20\ntraining: { forecaster: { updates: 2 }, pathwise: { updates: 6 } }`,
  );
};
const file = studyOf('days.csv');

const contentsOf = (folder: string) =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => statSync(join(folder, name)).isFile())
    .map((name) => readFileSync(join(folder, name), 'base64'));

it('a study of 0.1.0 opens, and a rerun does its jobs again and loses none of its files', async () => {
  const stored = projectPath('test/fixtures/format-1/study-of-one');
  const out = path('old');
  cpSync(join(stored, 'out'), out, { recursive: true });
  expect(await sunstack('report', out)).toMatchObject({ status: 0 });
  const before = contentsOf(out);
  const [oldRun] = readJson(join(out, 'study.json')).groups[0].runs;

  const { status, stderr } = await sunstack('study', join(stored, 'study.yaml'), '--out', out);
  expect(stderr).toMatch(/0 already finished[^]*not used: 1[^]*Sunstack 0\.1\.0 is kept as .*study-0\.1\.0-/);
  expect(status).toBe(0);
  expect(readJson(join(out, 'study.json')).groups[0].runs[0].folder).not.toBe(oldRun.folder);
  expect(contentsOf(out)).toEqual(expect.arrayContaining(before));
});

it('results count as finished for the same code anywhere, and not for other code of the same version', async () => {
  const flags = ['study', file, '--out', path('builds')];
  await sunstack(...flags);
  const { build } = readJson(path('builds/study.json'));
  const copy = installedCopy(path('copy'));
  expect((await copy.start(flags).done).stderr).toContain('1 already finished');
  expect(readdirSync(path('builds')).filter((name) => name.startsWith('study'))).toEqual(['study.json']);

  copy.patch();
  expect((await copy.start(flags).done).stderr).toContain('0 already finished');
  expect(readJson(path('builds/study.json')).build).not.toBe(build);
  expect(readdirSync(path('builds/jobs'))).toHaveLength(2);
});

it('a job fails, and files nothing, if its data changes after the study began', async () => {
  const onNotice = () => writeFileSync(path('edited.csv'), csvOf(syntheticDays(3)));
  const { failures, groups } = await run(study({ file: studyOf('edited.csv'), out: path('edited') }), {
    onNotice,
  });
  expect(failures).toMatchObject([
    { reason: expect.stringContaining('edited.csv changed after the study began') },
  ]);
  expect(groups[0].complete).toBe(false);
  expect(existsSync(path('edited/jobs', failures[0].job, 'result.json'))).toBe(false);
});

it('a local job that is stopped cleanly four times still finishes', async () => {
  const { child, done } = start(['study', file, '--out', path('stopped')]);
  const stopped = new Set<number>();
  while (stopped.size < 4 && child.exitCode === null) {
    // Until it has become the job's process, a child still has its parent's command line.
    const listed = execFileSync('ps', ['-A', '-ww', '-o', 'pid=,ppid=,args='], { encoding: 'utf8' });
    const pid = Number(new RegExp(`^ *(\\d+) +${child.pid} .*job-process`, 'm').exec(listed)?.[1]);
    if (pid > 0 && !stopped.has(pid)) {
      process.kill(pid, 'SIGTERM');
      stopped.add(pid);
    }
    await pause(20);
  }
  const { status, stderr } = await done;
  expect([status, stderr.match(/Running \S+ again/g)?.length]).toEqual([0, 4]);
});

it('a study keeps a second study and a run out of its folder until it ends', async () => {
  const out = path('busy');
  const first = start(['study', file, '--out', out]);
  await once(first.child.stderr, 'data');
  // Frozen, it holds the folder however slow the machine is.
  first.child.kill('SIGSTOP');
  const evaluation = ['--policy', 'constant:1,0,0,1,1', '--design', '11/5/20', '--data', path('days.csv')];
  const others = [
    await sunstack('study', studyOf('other.csv'), '--out', out),
    await sunstack('evaluate', ...evaluation, '--out', out, '--force'),
  ];
  first.child.kill('SIGCONT');
  const refusal = { status: 2, stderr: expect.stringContaining('is in use by another run') };
  expect(others).toMatchObject([refusal, refusal]);
  expect(await first.done).toMatchObject({ status: 0 });
  expect(readJson(join(out, 'study.json')).groups[0].data).toBe('days.csv');
});
