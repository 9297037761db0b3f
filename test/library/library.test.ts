import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { timestampAt } from '../../src/core/series/series.js';
import { evaluate, InputError, loadData, loadPolicy, startBidding, sweep } from '../../src/library/index.js';
import { csvOf, projectPath, scratch } from '../support/files.js';
import { syntheticDays } from '../support/market.js';

const { write } = scratch();
const series = syntheticDays(10);
const file = write('=days.csv', csvOf(series));
const rows = [...series.pv.keys()].map((row) => ({
  timestamp: timestampAt(series, row),
  ...Object.fromEntries(
    ['pv', 'energy', 'reserve', 'regUp', 'regDown'].map((name) => [name, series[name][row]]),
  ),
}));
const policy = await loadPolicy('caiso');
const operatingOf = async (options) =>
  (await evaluate({ policy, data: file, ...options })).results[0].period.operating;

describe('the library', () => {
  it('takes data as a path, bytes or rows, and a policy by name or bytes', async () => {
    const fromBytes = await loadPolicy(readFileSync(projectPath('models/caiso.onnx')));
    const expected = await operatingOf({ policy: 'caiso' });
    for (const source of [file, readFileSync(file), rows])
      expect(await operatingOf({ policy: fromBytes, data: await loadData(source) })).toBe(expected);
  });

  it('rejects with typed errors, or with the reason for an abort', async () => {
    await expect(loadData(rows.toSpliced(5, 1))).rejects.toThrow(InputError);
    await expect(loadData([rows[0], { ...rows[1], energy: '5' }])).rejects.toThrow(
      'data[1].energy must be a number',
    );
    const stop = new AbortController();
    const running = sweep({
      policy,
      data: file,
      designs: '5:25:1/5:15:1/10:50:2',
      jobs: 1,
      signal: stop.signal,
      onProgress: () => stop.abort(new Error('enough')),
    });
    await expect(running).rejects.toThrow('enough');
  });

  it('takes null for absent, 1 for true, and keys that the function does not use', async () => {
    const nulls = { timezone: null, dateOrder: null, device: null, onNotice: null, signal: null };
    const unused = { start: new Date(), name: 3, test: null, jobs: '2' };
    expect(await operatingOf({ ...nulls, ...unused, force: 1, benchmarks: 0 })).toBe(await operatingOf({}));
    expect((await loadData(file, { ...nulls, ...unused })).series).toEqual((await loadData(file)).series);
    await (await startBidding(policy, { start: rows[0].timestamp, device: null, seed: 'mine' })).close();
    await expect(operatingOf({ force: 'false' })).rejects.toThrow('force must be true or false');
    await expect(operatingOf({ scenario: null })).rejects.toThrow('scenario must be');
  });

  it('prints nothing, and evaluates without loading TensorFlow', () => {
    const program = `
      import { createRequire } from 'node:module';
      import { evaluate } from 'sunstack';
      await evaluate({ policy: 'caiso', data: ${JSON.stringify(file)}, design: '1/1/1' });
      const loaded = Object.keys(createRequire(import.meta.url).cache).join();
      process.stdout.write(JSON.stringify([/onnxruntime/.test(loaded), /tensorflow/.test(loaded)]));`;
    const output = execFileSync(
      'sh',
      ['-c', '"$0" --input-type=module -e "$1" 2>&1', process.execPath, program],
      { cwd: projectPath(''), encoding: 'utf8' },
    );
    expect(output).toBe('[true,false]');
  });
});
