import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { physical, playInterval } from '../../src/core/index.js';
import { timestampAt } from '../../src/core/series/series.js';
import {
  evaluate,
  InputError,
  loadData,
  loadPolicy,
  resumeBidding,
  startBidding,
  sweep,
} from '../../src/library/index.js';
import { csvOf, projectPath, readRows, scratch, start, sunstack } from '../support/files.js';
import { near, syntheticDays } from '../support/market.js';

const { path, write } = scratch();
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
/** Within 0.01%. */
const expectSame = (usd, other) => expect(Math.abs(usd / other - 1)).toBeLessThan(1e-4);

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

describe('live bidding', () => {
  it('saved and restored along the way, makes the bids and the money of a rollout', async () => {
    const options = { design: '18/8/12', scenario: 'paper-case-4' };
    const { results, design, scenario } = await evaluate({
      policy,
      data: file,
      ...options,
      ledger: path('ledger.csv'),
    });
    const ledger = readRows(path('ledger.csv'));
    let session = await startBidding(policy, { start: rows[0].timestamp, ...options });
    let [soc, usd] = [0.5, 0];
    for (const [row, { timestamp, pv, energy, reserve, regUp, regDown }] of rows.entries()) {
      if (row % 100 === 50)
        session = await session
          .close()
          .then(() => resumeBidding(policy, JSON.parse(JSON.stringify(session.save()))));
      const bid = await session.bid({ soc, observed: rows[row - 1] });
      expect(bid).toMatchObject({
        timestamp,
        bids: near({ energyMw: ledger[row].bid_energy_mw, regDownMw: ledger[row].bid_reg_down_mw }, 2),
      });
      const activationHours = { reserve: ledger[row].h_reserve, regUp: 0.125, regDown: 0.125 };
      const outcome = {
        pv,
        prices: { energy, reserve: 3 * reserve, regUp: 3 * regUp, regDown: regDown / 2 },
        activationHours,
      };
      const played = playInterval(
        physical,
        { design, scenario, stepHours: 1 },
        { soc, pvForecast: bid.forecast.pv, action: bid.action },
        outcome,
      );
      [soc, usd] = [played.socEnd, usd + played.money.operating];
    }
    expectSame(usd, results[0].period.operating);
    expect(session.save().history).toHaveLength(169);
    await session.close();
  });

  it('refuses a skipped, repeated or missing observation, and is unharmed by it', async () => {
    const session = await startBidding(policy, { start: rows[5].timestamp, history: rows.slice(0, 5) });
    await expect(session.bid({ soc: 0.5, observed: rows[4] })).rejects.toThrow(
      'the first request takes no observed',
    );
    await session.bid({ soc: 0.5 });
    await expect(session.bid({ soc: 0.5 })).rejects.toThrow('observed is needed');
    await expect(session.bid({ soc: 0.5, observed: rows[6] })).rejects.toThrow(
      `but ${rows[5].timestamp} is due`,
    );
    await expect(session.bid({ soc: 50, observed: rows[5] })).rejects.toThrow('soc must be a fraction');
    // A meter may read below the lowest state of charge. The battery then backs nothing upwards.
    expect(await session.bid({ soc: 0.05, observed: rows[5] })).toMatchObject({
      timestamp: rows[6].timestamp,
      bids: { reserveMw: 0 },
    });
    await expect(resumeBidding(await loadPolicy('ercot'), session.save())).rejects.toThrow('another policy');
    await session.close();
  });
});

it('doctor says which back ends load, and why one does not', async () => {
  const { status, stdout } = await start(['doctor'], { env: { ...process.env, SUNSTACK_ONNX: 'wasm' } }).done;
  expect(status).toBe(0);
  expect(stdout).toMatch(
    /tfjs-backend-wasm +loads[^]*onnxruntime-node +no: SUNSTACK_ONNX is wasm[^]*onnxruntime-web +loads[^]*highs +loads/,
  );
});
