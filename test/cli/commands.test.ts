import { existsSync, readdirSync } from 'node:fs';
import { setTimeout as pause } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { formatDuration, terminalOn } from '../../src/cli/terminal.js';
import { BRIEF_FLAGS, csvOf, readJson, scratch, start, sunstack } from '../support/files.js';
import { syntheticDays } from '../support/market.js';

const { path, write } = scratch();
const text = csvOf(syntheticDays(4));
const data = write('days.csv', text);
const constant = ['evaluate', '--policy', 'constant:1,0,0,1,1', '--design', '15/10/20', '--data'];

it('sizes on a sample, and closes with a summary', async () => {
  expect(
    (
      await sunstack(
        'data',
        'sample',
        '--days',
        '3',
        '--year',
        '2031',
        '--step',
        '1h',
        '--out',
        path('next.csv'),
      )
    ).status,
  ).toBe(0);
  const { status, stdout } = await sunstack(
    'size',
    '--data',
    data,
    '--test',
    path('next.csv'),
    '--out',
    path('run'),
    ...BRIEF_FLAGS,
  );
  const { design, results } = readJson(path('run', 'result.json'));
  expect(status).toBe(0);
  expect(stdout).toContain(`${design.pvMw} MW of PV`);
  expect(stdout).toMatch(/synthetic data\n +seen in training +unseen/);
  expect(stdout).toMatch(
    new RegExp(
      `\nNet profit +${results.map(({ annual }) => Math.round(annual.netProfit).toLocaleString('en-US')).join(' +')}\n`,
    ),
  );
  expect(stdout).toContain('Constant policy');
  expect(stdout).toMatch(/\nTrained on \S+ \(\w+\)\. Scored on onnxruntime/);
});

it('prints one JSON document and nothing else with --json', async () => {
  const { stdout, stderr } = await sunstack(
    'evaluate',
    '--policy',
    path('run'),
    '--data',
    data,
    '--json',
    '--design',
    '0/1/1',
  );
  expect(JSON.parse(stdout)).toMatchObject({
    formatVersion: 1,
    design: { pvMw: 0 },
    backEnd: { evaluation: { library: 'onnxruntime-node' } },
  });
  expect(stderr).toMatch(/^The policy was trained for/m);
  expect(stderr).not.toMatch(/onnxruntime/);
});

it('leaves only a checkpoint after Ctrl-C, and carries on from it', async () => {
  const args = ['train', '--data', data, '--design', '15/10/20', '--out', path('stopped'), ...BRIEF_FLAGS];
  const { child, done } = start(args);
  while (!existsSync(path('stopped', 'checkpoint.json')) && child.exitCode === null) await pause(10);
  child.kill('SIGINT');
  expect(await done).toMatchObject({ status: 130, stdout: '', stderr: expect.stringContaining('--resume') });
  expect(readdirSync(path('stopped'))).toEqual(['checkpoint.json']);
  expect(await sunstack(...args, '--resume')).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('Resuming'),
  });
});

describe.concurrent('bad input gets one message and exit status 2', () => {
  const out = ['--out', path('never')];
  it.each([
    ['a missing file', [...constant, path('absent.csv')], 'absent.csv: no such file'],
    ['a missing column', [...constant, write('no-pv.csv', text.replace('pv', 'sun'))], 'missing column pv'],
    ['too few hours', ['size', '--data', data, '--to', '2030-01-01', ...out], 'too few hours'],
    [
      'a bad test file, before any training',
      ['size', '--data', data, '--test', write('empty.csv', ''), ...out],
      'empty.csv is empty',
    ],
    [
      'a negative size',
      ['train', '--data', data, '--design', '-1/10/20', ...out],
      'PV MW cannot be negative',
    ],
    ['no design', ['evaluate', '--policy', 'replay', '--data', data], '--design is needed'],
    [
      'a damaged model',
      ['evaluate', '--policy', write('bad.onnx', 'junk'), '--data', data],
      'bad.onnx is damaged',
    ],
    ['an unknown setting', [...constant, data, '--set', 'market.kappa=1'], 'unknown setting market.kappa'],
    [
      'an unknown training setting',
      ['size', '--data', data, '--training', 'updates=1', ...out],
      'did you mean',
    ],
    ['the same hours twice', ['size', '--data', data, '--data', data, ...out], 'would count twice'],
    ['a file for a folder', ['size', '--data', data, '--out', data], 'is a file, not a folder'],
    ['an unknown command', ['sise'], "unknown command 'sise'"],
  ])('%s', async (_, args, message) => {
    const { status, stdout, stderr } = await sunstack(...args);
    expect({ status, stdout, stderr }).toEqual({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining(message),
    });
    expect(stderr).not.toMatch(/^\s+at /m);
    expect(existsSync(path('never'))).toBe(false);
  });
});

it('shows progress with the time left, sparingly in a log', () => {
  const written = [];
  let nowMs = 0;
  const terminal = terminalOn({ write: (line) => written.push(line) }, () => nowMs);
  for (nowMs = 0; nowMs < 15_000; nowMs += 500)
    terminal.progress({ stage: 'Training', fraction: nowMs / 100_000, secondsLeft: 100 - nowMs / 1000 });
  expect(written).toEqual([
    'Training: 1%, about 1 min 39 s left\n',
    'Training: 11%, about 1 min 29 s left\n',
  ]);
  expect(formatDuration(7300)).toBe('2 h 1 min');
});
