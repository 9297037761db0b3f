import { describe, expect, it } from 'vitest';
import { createScenario } from '../../src/core/index.js';
import * as library from '../../src/library/index.js';
import { csvOf, scratch } from '../support/files.js';
import { syntheticDays } from '../support/market.js';

const { bound, InputError, loadData, loadPolicy, startBidding } = library;
const { path } = scratch();
const dataOf = (days) => loadData(Buffer.from(csvOf(syntheticDays(days))));
const data = await dataOf(2);
const caiso = await loadPolicy('caiso');
const start = '2030-06-01T12:00:00-07:00';

describe("the library's options", () => {
  it('take a whole scenario, or a part of one', async () => {
    const whole = createScenario({ battery: { degradationUsdPerMwh: 7 } });
    for (const scenario of [whole, { formatVersion: 1, battery: { degradationUsdPerMwh: 7 } }])
      expect((await bound({ data, design: '15/10/20', scenario })).scenario).toEqual(whole);
  });

  it.each(['evaluate', 'sweep', 'bound', 'train', 'size'])('are checked by %s', async (name) => {
    const options = { policy: caiso, data, design: '1/1/1', designs: '1/1/1', out: path('refused') };
    await expect(library[name]({ ...options, scenario: { battery: { minSoc: 2 } } })).rejects.toThrow(
      'scenario: battery.minSoc must be a number from 0 to 1',
    );
    await expect(library[name]()).rejects.toThrow(InputError);
    await expect(library[name]({ ...options, data: undefined })).rejects.toThrow(`${name} needs data`);
    const wrong = {
      scenario: [5, null, [], new Map(), Promise.resolve({})],
      set: ['battery.minSoc=0.2', {}, [5]],
      policy: [{ kind: 'model' }],
      data: [[{ pv: 1 }]],
      designs: [5],
      designRange: [{}],
      training: ['pathwise.updates=5'],
      from: [new Date(0)],
      out: [5],
      force: ['false'],
      device: ['gpu'],
      signal: [new AbortController()],
      onNotice: [true],
    };
    const unused = {
      evaluate: ['designs', 'designRange', 'training'],
      sweep: ['designRange', 'training'],
      bound: ['policy', 'designs', 'designRange', 'training', 'device'],
      train: ['policy', 'designs'],
      size: ['policy', 'designs'],
    }[name];
    for (const [option, values] of Object.entries(wrong).filter(([each]) => !unused.includes(each))) {
      for (const value of values) {
        await expect(library[name]({ ...options, [option]: value })).rejects.toMatchObject({
          name: 'InputError',
          message: expect.stringMatching(`^${option} must be`),
        });
      }
    }
  });

  it('are checked by the loaders and by live bidding', async () => {
    await expect(loadPolicy(5)).rejects.toThrow('loadPolicy takes');
    await expect(loadData('days.csv', { timezone: -8 })).rejects.toThrow('timezone must be a string');
    await expect(startBidding('caiso', { start })).rejects.toThrow('takes what loadPolicy gave');
    await expect(startBidding(caiso)).rejects.toThrow(InputError);
    const session = await startBidding(caiso, { start });
    await expect(session.bid()).rejects.toThrow(InputError);
    await session.close();
  });
});
