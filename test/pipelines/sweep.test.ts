import { readFileSync } from 'node:fs';
import { describe, expect, it, onTestFinished } from 'vitest';
import { physical, totalled } from '../../src/core/index.js';
import { evaluate, InputError, loadPolicy, sweep } from '../../src/library/index.js';
import { csvOf, readRows, scratch, start, sunstack } from '../support/files.js';
import { syntheticDays } from '../support/market.js';

const { path, write } = scratch();
const series = syntheticDays(10);
const file = write('=days.csv', csvOf(series));
const policy = await loadPolicy('caiso');
const operatingOf = async (options) =>
  (await evaluate({ policy, data: file, ...options })).results[0].period.operating;
/** Within 0.01%. */
const expectSame = (usd, other) => expect(Math.abs(usd / other - 1)).toBeLessThan(1e-4);

describe('a sweep', () => {
  it.each([
    ['a trained policy', {}, {}],
    ['a constant policy', { policy: 'constant:1,0.2,0,1,1' }, {}],
    ['sampled activations and scaled prices', { scenario: 'paper-case-4', seed: 7 }, { samples: 2 }],
  ])('earns what single rollouts do, with %s', async (_, shared, more) => {
    const swept = await sweep({ policy, data: file, designs: '0,18/5/0:20:10', ...shared, ...more });
    expect(swept.rows).toHaveLength(6 * (more.samples ?? 1));
    for (const { design, period, activationSeed } of swept.rows
      .slice(1)
      .filter(({ period }) => period.operating > 0)) {
      expectSame(
        period.operating,
        await operatingOf({
          ...shared,
          design,
          seed: activationSeed,
          sampleActivations: activationSeed !== undefined,
        }),
      );
    }
  });

  it("earns the same on worker threads as on one, on a connection that is not the model's", async () => {
    const options = {
      policy,
      data: file,
      designs: '10:50:2/10:30:2/20:120:10',
      set: ['connection.exportLimitMw=20'],
    };
    const [shared, alone] = await Promise.all([2, 1].map((jobs) => sweep({ ...options, jobs })));
    expect([shared.threads, alone.threads]).toEqual([2, 1]);
    shared.rows.forEach(({ period }, index) =>
      expectSame(period.operating, alone.rows[index].period.operating),
    );
  });

  it('keeps a stage that a program has written over ours, which a thread would not see', async () => {
    const { settle } = physical;
    onTestFinished(() => void Object.assign(physical, { settle }));
    const options = { policy, data: file, designs: '1:26:1/1:10:1/6:60:6', jobs: 2 };
    Object.assign(physical, { settle: (...given) => totalled({ ...settle(...given), ancillary: 1 }) });
    const { rows, threads } = await sweep(options);
    expect(threads).toBe(1);
    expect(new Set(rows.map(({ period }) => period.ancillary))).toEqual(new Set([240]));
  });

  it('gives a design the very same row in a large sweep as in a small one, and reports all of the work', async () => {
    const data = write('season.csv', csvOf(syntheticDays(60)));
    const fractions: number[] = [];
    const onProgress = ({ fraction }) => fractions.push(fraction);
    const large = await sweep({ policy, data, designs: '1:30:1/3:12:1/6:60:6', jobs: 2, onProgress });
    const picked = large.rows.filter((_, index) => index % 271 === 0);
    const small = await sweep({ policy, data, designs: picked.map(({ design }) => design) });
    expect([large.threads, small.threads]).toEqual([2, 1]);
    expect(small.rows).toEqual(picked);
    expect(fractions.indexOf(1)).toBe(fractions.length - 1);
  });

  it('writes a table in which a name stays text, the same on the WASM runtime', async () => {
    const args = [
      'evaluate',
      '--policy',
      'ercot',
      '--data',
      file,
      '--sweep',
      '10,40/10/20',
      '--json',
      '--out',
    ];
    const native = JSON.parse((await sunstack(...args, path('native'))).stdout);
    const wasm = JSON.parse(
      (await start([...args, path('wasm')], { env: { ...process.env, SUNSTACK_ONNX: 'wasm' } }).done).stdout,
    );
    expect([native, wasm].map(({ backEnd }) => backEnd.evaluation.library)).toEqual([
      'onnxruntime-node',
      'onnxruntime-web',
    ]);
    expect(native.rows.map(({ inTrainedRange }) => inTrainedRange)).toEqual([true, false]);
    readRows(path('wasm', 'sweep.csv')).forEach((row, index) =>
      expectSame(row.operating_usd, native.rows[index].period.operating),
    );
    expect(readFileSync(path('wasm', 'sweep.csv'), 'utf8')).toContain(`,"'=days.csv",`);
  });

  it.each(['1/2', '1:5/1/1', '5:1:1/1/1', '1:5:0/1/1', '-1/1/1', '0:1000:1/0:1000:1/1'])(
    'refuses the grid %s',
    async (designs) => {
      await expect(sweep({ policy, data: file, designs })).rejects.toThrow(InputError);
    },
  );
});
