import { randomBytes } from 'node:crypto';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { parseDataFile } from '../../../src/tables/data-file/data-file.js';
import { csvOf, scratch, sunstack } from '../../support/files.js';
import { importer, workbookOf, zipOf } from '../../support/import.js';
import { syntheticDays } from '../../support/market.js';

const imported = importer();
const { path, write } = scratch();
const at = (hour, minute = 0) =>
  `2030-06-01T${String(hour).padStart(2, '0')}:${String(minute).padStart(2, '0')}:00-07:00`;
const hourly = (header, ...rows) =>
  [
    `time,${header}`,
    ...rows.flatMap((cells, hour) =>
      cells === null ? [] : [cells].flat().map((each) => `${at(hour + 10)},${each}`),
    ),
  ].join('\n');
const prices = hourly('price', 10, 20, 30);

describe('known formats, on made-up figures', () => {
  const oasisXml = (items) =>
    `<?xml version="1.0"?><OASISReport>${items
      .flatMap(([item, region, value]) =>
        [17, 18].map(
          (hour) =>
            `<REPORT_DATA><DATA_ITEM>${item}</DATA_ITEM><RESOURCE_NAME>${region}</RESOURCE_NAME><INTERVAL_START_GMT>2030-06-01T${hour}:00:00-00:00</INTERVAL_START_GMT><VALUE>${value}</VALUE></REPORT_DATA>`,
        ),
      )
      .join('\n')}</OASISReport>`;

  it("adds up CAISO's regions on the plant's side of Path 26", async () => {
    const ancillary = zipOf({
      'as.xml': oasisXml([
        ['RU_CLR_PRC', 'AS_CAISO_EXP', 4],
        ['RU_CLR_PRC', 'AS_SP26', 0.1],
        ['RU_CLR_PRC', 'AS_NP26_EXP', 2],
        ['RMU_CLR_PRC', 'AS_CAISO_EXP', 9],
      ]),
    });
    expect(await imported({ ancillary, location: 'TH_SP15_GEN-APND' })).toMatchObject({
      regUp: [4.1, 4.1],
      reserve: [0, 0],
      from: at(10),
    });
    expect((await imported({ ancillary, location: 'ZP26' })).regUp).toEqual([6, 6]);
    await expect(imported({ ancillary })).rejects.toThrow('--ancillary-location NP26 or SP26');
  });

  it("reads ERCOT's workbook with a sheet for each month", async () => {
    const header = [
      'Delivery Date',
      'Hour Ending',
      'Repeated Hour Flag',
      'Settlement Point',
      'Settlement Point Price',
    ];
    const sheet = (date, hour, usd) => [header, [date, hour, 'N', 'HB_A', 1], [date, hour, 'N', 'HB_B', usd]];
    const energy = workbookOf({
      Notes: [['About these prices']],
      Jan: sheet('01/31/2030', '24:00', 7.5),
      Feb: sheet('02/01/2030', '01:00', 8),
    });
    expect(await imported({ energy, location: 'hb_b' })).toMatchObject({
      energy: [7.5, 8],
      from: '2030-01-31T23:00:00-06:00',
    });
    await expect(imported({ energy })).rejects.toThrow(
      'several locations. Choose with --location: "HB_A", "HB_B"',
    );
    await expect(imported({ energy, location: 'HB_C' })).rejects.toThrow('no location "HB_C"');
  });

  it("reads ERCOT's long table of service prices", async () => {
    const rows = ['01:00', '02:00'].flatMap((hour) =>
      ['NSPIN,9', 'RRS,1', 'REGUP,2', 'REGDN,3'].map((cells) => `06/01/2030,${hour},${cells},N`),
    );
    const ancillary = ['DeliveryDate,HourEnding,AncillaryType,MCPC,DSTFlag', ...rows].join('\n');
    expect(await imported({ ancillary })).toMatchObject({ reserve: [1, 1], regUp: [2, 2], regDown: [3, 3] });
  });

  it("reads the paper's three files", async () => {
    const named = (text, time) => text.replace('time', time).replaceAll('T1', ' 1');
    const sources = {
      energy: named(hourly('LMP', 50, 60), 'Interval Start'),
      ancillary: named(
        hourly('Spinning Reserves,Regulation Up,Regulation Down', '1,2,3', '4,5,6'),
        'Interval Start',
      ),
      pv: named(hourly('Solar', -20, 7000), 'Time'),
    };
    expect(await imported({ ...sources, pvCapacityMw: 14_000 })).toMatchObject({
      energy: [50, 60],
      reserve: [1, 4],
      regUp: [2, 5],
      regDown: [3, 6],
      pv: [0, 0.5],
    });
    await expect(imported(sources)).rejects.toThrow('--pv-capacity-mw');
  });

  describe('a PVWatts typical year', () => {
    const days = Array.from({ length: 365 }, (_, day) => new Date(Date.UTC(2001, 0, day + 1)));
    const rows = days.flatMap((date, day) =>
      Array.from(
        { length: 24 },
        (_, hour) =>
          `${date.getUTCMonth() + 1},${date.getUTCDate()},${hour},900,${hour === 12 ? 1000 + day : 0}`,
      ),
    );
    const pv = [
      '"DC System Size (kW)","2"',
      '',
      'Month,Day,Hour,Beam Irradiance (W/m2),AC System Output (W)',
      ...rows,
      'Totals,,,1,1',
    ].join('\n');

    it('is laid on a leap year in standard time', async () => {
      const found = await imported({ pv, year: 2024, timezone: 'America/Chicago' });
      expect([found.rows, found.from]).toEqual([8784, '2024-01-01T00:00:00-06:00']);
      expect([58, 59, 60, 365].map((day) => found.pv[24 * day + 12])).toEqual([0.529, 0.529, 0.5295, 0.682]);
    });

    it('takes its year and clock from the prices beside it', async () => {
      const energy = hourly('price', 1, 2, 3, 40).replaceAll('2030', '2031');
      expect((await imported({ pv, energy, timezone: 'America/Los_Angeles' })).pv).toEqual([0, 0, 0, 0.5755]);
      await expect(imported({ pv, year: 2024 })).rejects.toThrow('--timezone');
    });
  });
});

describe('any other table', () => {
  it('is read under titles, with semicolons and a row of units, and says what it chose', async () => {
    const energy =
      'Marktdaten;;\nStand: heute;;\n\nDatum;Last;Spot Preis\n;MW;EUR/MWh\n01.06.2030 10:00;50.000,5;-1,5\n01.06.2030 11:00;51.000,5;1.234,5\n';
    const found = await imported({ energy, timezone: 'Europe/Berlin' });
    expect(found).toMatchObject({ energy: [-1.5, 1234.5], from: '2030-06-01T10:00:00+02:00' });
    expect(found.said).toMatch(
      /energy is "Spot Preis".*"Datum" gives each interval's start, in Europe\/Berlin[^]*EUR[^]*No source gives pv/,
    );
  });

  it('may have a column for each location, or for each hour', async () => {
    expect(
      (await imported({ energy: hourly('North,South', '11,12', '13,14'), location: 'south' })).energy,
    ).toEqual([12, 14]);
    const hours = Array.from({ length: 24 }, (_, hour) => hour + 1);
    const energy = [
      `Date,${hours.map((hour) => `HE${hour}`)},Average`,
      `2030-06-01,${hours},12.5`,
      `2030-06-02,${hours},12.5`,
    ].join('\n');
    expect(await imported({ energy, timezone: 'UTC-5' })).toMatchObject({
      energy: [...hours, ...hours],
      from: '2030-06-01T00:00:00-05:00',
    });
  });

  it('may be several overlapping files, zipped or not', async () => {
    expect(
      (await imported({ energy: [gzipSync(hourly('price', null, null, 30, 40)), prices] })).energy,
    ).toEqual([10, 20, 30, 40]);
  });

  it('is joined to the others on the instant, and averaged to the coarser step', async () => {
    const pv = [
      'Time (UTC),Output (kW)',
      ...[0, 1, 2, 3, 4, 5].map(
        (half) => `2030-06-01 ${17 + Math.floor((half + 1) / 2)}:${half % 2 ? '00' : '30'},${100 * half}`,
      ),
    ].join('\n');
    expect(await imported({ energy: prices, pv, pvCapacityMw: 0.5 })).toMatchObject({
      from: at(11),
      energy: [20, 30],
      pv: [0.3, 0.7],
    });
    expect((await imported({ energy: prices, stepMinutes: 30 })).energy).toEqual([10, 10, 20, 20, 30, 30]);
  });

  it.each([
    [{ energy: hourly('Price ($/kWh)', 0.035, 0.041) }, { energy: [35, 41] }],
    [{ energy: hourly('price', 0.035, 0.041), priceUnit: 'per-kWh' }, { energy: [35, 41] }],
    [{ pv: hourly('ac_power_w', 500, 1000), pvCapacityMw: 0.002 }, { pv: [0.25, 0.5] }],
    [{ pv: `time,kWh\n${at(10)},250\n${at(10, 15)},125`, pvCapacityMw: 1 }, { pv: [1, 0.5] }],
    [{ pv: hourly('pv (%)', 20, 80) }, { pv: [0.2, 0.8] }],
    [{ pv: hourly('solar', 20, 80), pvCapacityMw: 'peak' }, { pv: [0.25, 1] }],
    [{ energy: hourly('a,b', '11,12', '13,14'), energyColumn: 'B' }, { energy: [12, 14] }],
    [
      { energy: hourly('market,price', ['DA,11', 'RT,12'], ['DA,13', 'RT,14']), where: ['market=rt'] },
      { energy: [12, 14] },
    ],
  ])('takes units and choices (%#)', async (options, expected) =>
    expect(await imported(options)).toMatchObject(expected),
  );

  it('has short gaps mended only when asked, and each made-up value reported', async () => {
    const energy = hourly('price', 10, null, 'n/a', 40, 50);
    await expect(imported({ energy })).rejects.toThrow(
      `energy has a gap: 2 h from ${at(11)} up to ${at(13)}. Add --fill`,
    );
    await expect(imported({ energy, fill: true, maxFillHours: 1 })).rejects.toThrow('--max-fill-hours');
    const found = await imported({ energy, fill: true });
    expect(found.filled).toEqual(
      [20, 30].map((value, index) => ({ channel: 'energy', timestamp: at(11 + index), value })),
    );
    expect(found.said).toContain(`Filled energy at ${at(12)} with 30.`);
  });

  const bomb = zipOf({ 'a.csv': randomBytes(1e6) });
  new DataView(bomb.buffer).setUint32(
    bomb.findLastIndex((_, index) => bomb[index] === 0x50 && bomb[index + 2] === 1 && bomb[index + 3] === 2) +
      24,
    6e8,
    true,
  );

  it.each([
    [
      'day or month first',
      { energy: 'time,price\n03/04/2030 10:00,11\n03/04/2030 11:00,12', timezone: 'UTC' },
      '--date-order',
    ],
    ['no zone', { energy: prices.replaceAll('-07:00', '') }, '--timezone'],
    [
      'hours from 0 or 1',
      { energy: 'date,hour,price\n2030-06-01,5,11\n2030-06-01,6,12', timezone: 'UTC' },
      '--time-marks',
    ],
    [
      'a repeated hour among unsorted rows',
      {
        energy: 'time,price\n2023-11-05 01:00,11\n2023-11-05 09:00,12\n2023-11-05 01:00,13',
        timezone: 'America/Chicago',
      },
      'nothing says which is the first',
    ],
    [
      'two likely columns',
      { energy: hourly('DA price,RT price', '11,12', '13,14') },
      '"DA price", "RT price". Choose with --location or --energy-column',
    ],
    [
      'two values for one time',
      { energy: [prices, hourly('price', 10, 21)] },
      /two values for .*: 20 \(.*line 3\) and 21/,
    ],
    ['prices that look per kWh', { energy: hourly('price', 0.03, 0.04) }, '--price-unit'],
    ['kW taken for MW', { pv: hourly('solar', 900, 4000), pvCapacityMw: 5 }, '--pv-unit'],
    ['irradiance', { pv: hourly('GHI (W/m2)', 500, 600) }, 'irradiance'],
    ['output far below zero', { pv: hourly('solar', -3, 4), pvCapacityMw: 5 }, 'more than an array draws'],
    [
      'text in a number',
      { energy: hourly('price', 10, 'high', 30) },
      'line 3, column price: "high" is not a number',
    ],
    [
      'sources that do not meet',
      { energy: prices, pv: hourly('pv', 0.1, 0.2).replaceAll('2030', '2029') },
      'share fewer than two intervals',
    ],
    [
      'intervals that do not line up',
      { energy: prices, pv: hourly('pv', 0.1, 0.2, 0.3, 0.4).replaceAll(':00:00', ':30:00') },
      'do not line up',
    ],
    ['no table', { energy: 'just some words\nand some more' }, 'found no table'],
    [
      'an OASIS error',
      {
        energy: zipOf({
          'e.xml': '<m:R><m:ERR_CODE>1000</m:ERR_CODE><m:ERR_DESC>No data</m:ERR_DESC></m:R>',
        }),
      },
      'OASIS error 1000: No data',
    ],
    ['a cut-off zip', { energy: zipOf({ 'a.csv': prices }).slice(0, 60) }, 'damaged'],
    ['a zip that says it is huge', { energy: bomb }, 'more than the limit of 500 MB'],
    ['no source', {}, 'at least one of'],
  ])('is refused for %s', async (_, options, message) => {
    await expect(imported(options)).rejects.toThrow(message);
    await expect(imported(options)).rejects.toMatchObject({ name: 'InputError' });
  });
});

it("the product's own format reads from a workbook", async () => {
  const rows = [47_635 + 10 / 24, 47_635 + 11 / 24].map((date) => [{ date }, 0.5, 30, 1, 2, 3]);
  const { series } = await parseDataFile(
    'a.xlsx',
    workbookOf({
      Data: [['My site'], ['Timestamp', 'PV', 'Energy', 'Reserve', 'Reg Up', 'Reg Down'], ...rows],
    }),
    { timezone: 'America/Los_Angeles' },
  );
  expect(series).toMatchObject({
    startMs: Date.parse(at(10)),
    stepMinutes: 60,
    regDown: Float64Array.of(3, 3),
  });
});

it('data import keeps the mark of synthetic data, and its flags reach the reader', async () => {
  const source = write('synthetic.csv', csvOf(syntheticDays(2, { stepMinutes: 15 })));
  const flags = [
    '--energy',
    source,
    '--ancillary',
    source,
    '--pv',
    source,
    '--step',
    '1h',
    '--reg-up-column',
    'reserve',
    '--hour-25',
    'last',
    '--out',
    path('hourly.csv'),
  ];
  expect(await sunstack('data', 'import', ...flags)).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('48 rows of 60 minutes'),
  });
  const { synthetic, ranges } = JSON.parse(
    (await sunstack('data', 'inspect', path('hourly.csv'), '--json')).stdout,
  );
  expect([synthetic, ranges.regUp]).toEqual([true, ranges.reserve]);
});

it('says when it leaves out empty rows at either end', async () => {
  const { stderr } = await sunstack(
    'data',
    'import',
    '--energy',
    write('late.csv', hourly('price', 'n/a', 20, 30)),
    '--out',
    path('late-out.csv'),
  );
  expect(stderr).toContain(`rows with no energy before ${at(11)}`);
});
