import { describe, expect, it } from 'vitest';
import { defaultScenario } from '../../../src/core/scenario/scenario.js';
import { scalePrices } from '../../../src/core/series/series.js';
import { parseDataFile } from '../../../src/tables/data-file/data-file.js';
import { dataFromRecords } from '../../../src/tables/data-file/data-records.js';

const TIMES = ['2030-03-04T23:00:00-08:00', '2030-03-05T00:00:00-08:00', '2030-03-05T01:00:00-08:00'];
const HEADER = 'timestamp,pv,energy,reserve,reg_up,reg_down';
const fileOf = (cells, name = 'energy_rt') =>
  [`${HEADER},${name}`, ...TIMES.map((time, row) => `${time},0.5,40,1,2,3,${cells[row]}`)].join('\n');
const read = (text, options = {}) => parseDataFile('site.csv', Buffer.from(text), options);
const CLEAN = fileOf([1234.5, -7, 30]);

describe("a file's real-time prices", () => {
  const [header, ...rows] = CLEAN.split('\n');

  it.each([
    ['another spelling', CLEAN.replace('energy_rt', ' Energy RT')],
    ['decimal commas', CLEAN.replaceAll(',', ';').replaceAll('.', ',')],
    ['money formats', fileOf(['"$1,234.50"', '($7)', 30])],
    ['rows out of order', [header, ...rows.toReversed()].join('\n')],
  ])('are read with %s', async (_, text) => {
    expect([...(await read(text)).series.energyRt]).toEqual([1234.5, -7, 30]);
  });

  it('are cut by date, and scaled as energy is', async () => {
    const { series } = await read(CLEAN, { from: '2030-03-05' });
    const priceScale = { ...defaultScenario.priceScale, energy: 2 };
    expect([...scalePrices(series, { ...defaultScenario, priceScale }).energyRt]).toEqual([-14, 60]);
  });

  it.each([
    [fileOf([1, '', 3]), 'site.csv, line 3, column energy_rt: the value is missing'],
    [fileOf([1, 2, 'soon']), 'line 4, column energy_rt: "soon" is not a number'],
    [fileOf([1, 2, '"3,5"']), 'in a file whose decimal mark is "."'],
    [fileOf([2e6, 2, 3]), 'line 2, column energy_rt: 2000000 is beyond the limit'],
    [fileOf(['1,1', '2,2', '3,3'], 'energy_rt,Energy RT'), 'the column energy_rt appears twice'],
    [[header, rows[0], rows[1], HEADER, rows[2].slice(0, -3)].join('\n'), 'line 5, column energy_rt'],
  ])('may be faulty, and the file still opens (%#)', async (text, fault) => {
    const { series, realTimeFault } = await read(text);
    expect([...series.energy]).toEqual([40, 40, 40]);
    expect(series.energyRt).toBeUndefined();
    expect(realTimeFault).toContain(fault);
  });
});

describe('real-time prices in rows', () => {
  const fromRows = (extras) =>
    dataFromRecords(
      'data',
      TIMES.map((timestamp, row) => ({
        timestamp,
        ...{ pv: 0, energy: 40, reserve: 1, regUp: 2, regDown: 3 },
        ...extras[row],
      })).toReversed(),
      {},
    );

  it('are kept under either name, and count in the hash', () => {
    const data = fromRows([{ energyRt: 1 }, { energy_rt: 2 }, { energyRt: 0 }]);
    expect([...data.series.energyRt]).toEqual([1, 2, 0]);
    expect(data.sha256).not.toBe(fromRows([]).sha256);
  });

  it.each([[{}], [{ energyRt: 'n/a' }], [{ energyRt: NaN }]])('may be faulty, as with %o', (first) => {
    const data = fromRows([first, { energyRt: 2 }, { energyRt: 3 }]);
    expect(data.realTimeFault).toContain('data[2].energyRt must be');
    expect(data.sha256).toBe(fromRows([]).sha256);
  });
});
