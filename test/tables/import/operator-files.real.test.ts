import { readdirSync, readFileSync } from 'node:fs';
import { parquetReadObjects } from 'hyparquet';
import { afterAll, expect, it } from 'vitest';
import { readDataFile } from '../../../src/effects/files/read-data-file.js';
import { run } from '../../../src/pipelines/shared/run-pipeline.js';
import { importer } from '../../support/import.js';
import { operatorPath, yearPath } from '../../support/real.js';

const imported = importer();
const untried = new Set(readdirSync(operatorPath('')).filter((name) => !name.endsWith('.md')));
afterAll(() => expect([...untried]).toEqual([]));
const file = (name) => (untried.delete(name), { path: operatorPath(name) });

/** One column of the lines that match, read without the product. */
const columnOf = (name, pattern, index, sort = false) => {
  const lines = readFileSync(operatorPath(name), 'utf8')
    .split(/\r?\n/)
    .filter((line) => pattern.test(line));
  return (
    sort
      ? lines
          .map((line) => [/\d{4}-\d\d-\d\dT[\d:]+/.exec(line)[0], line])
          .sort()
          .map(([, line]) => line)
      : lines
  ).map((line) => Number(line.replaceAll('"', '').split(',')[index]));
};
const closeTo = (values) => values.map((value) => expect.closeTo(value, 6));
const sum = (values) => values.reduce((total, value) => total + value, 0);

it('OASIS prices on a 25-hour day', async () => {
  const { energy, from } = await imported({
    energy: file('caiso-oasis-prc_lmp-dam-2019-11.csv'),
    location: 'NP15SLAK_5_N001',
  });
  expect([energy.length, sum(energy), from]).toEqual([
    73,
    expect.closeTo(2970.42, 2),
    '2019-11-02T00:00:00-07:00',
  ]);
});

it.each([
  [
    'caiso-oasis-prc_lmp-dam-2020-03.csv',
    { location: 'SP26SLAK_5_N001' },
    /,LMP_PRC,SP26/,
    14,
    71,
    '2020-03-07T00:00:00-08:00',
  ],
  ['gridstatus-caiso-lmp-dam-2024.csv', { to: '2024-03-11' }, /^2024-03/, 6, 71, '2024-03-09T00:00:00-08:00'],
  [
    'gridstatus-caiso-lmp-dam-2024.csv',
    { from: '2024-11-02' },
    /^2024-11/,
    6,
    73,
    '2024-11-02T00:00:00-07:00',
  ],
  ['pjm-dataminer-da_hrl_lmps-2025.csv', { to: '2025-03-10' }, /^3\//, 9, 71, '2025-03-08T00:00:00-05:00'],
  ['pjm-dataminer-da_hrl_lmps-2025.csv', { from: '2025-11-01' }, /^11\//, 9, 73, '2025-11-01T00:00:00-04:00'],
  [
    'entsoe-day-ahead-prices-pl-2022.csv',
    { to: '2022-03-28' },
    /^"\d\d\.03.*EUR/,
    1,
    71,
    '2022-03-26T00:00:00+01:00',
  ],
  [
    'entsoe-day-ahead-prices-pl-2022.csv',
    { from: '2022-10-29' },
    /^"\d\d\.10/,
    1,
    73,
    '2022-10-29T00:00:00+02:00',
  ],
  [
    'eia-wholesale-caiso-lmp-15min-2023-03.csv',
    { location: 'SP15' },
    /^2023/,
    6,
    284,
    '2023-03-11T00:00:00-08:00',
  ],
])('energy from %s with %o', async (name, options, pattern, index, rows, from) => {
  expect(await imported({ energy: file(name), ...options })).toMatchObject({
    rows,
    from,
    energy: columnOf(name, pattern, index, name.includes('oasis')),
  });
});

it.each([
  [
    'caiso-oasis-sld_ren_fcst-dam-2025-02.csv',
    { location: 'TH_SP15_GEN-APND' },
    /SP15,Solar/,
    11,
    '2025-02-04T00:00:00-08:00',
  ],
  [
    'caiso-oasis-sld_ren_fcst-dam-2025-02.csv.zip',
    { location: 'NP15' },
    /NP15,Solar/,
    11,
    '2025-02-04T00:00:00-08:00',
  ],
  ['ercot-solar-np4-737-2025-03.csv', {}, /^03[^,]*,\d+,\d/, 2, '2025-03-11T13:00:00-05:00'],
  ['ercot-solar-np4-737-2025-03.csv.zip', {}, /^03[^,]*,\d+,\d/, 2, '2025-03-11T13:00:00-05:00'],
  [
    'eia-wholesale-caiso-fuelmix-5min-2024-11.csv',
    { to: '2024-11-02' },
    /^[^,]*,2024-11-02/,
    17,
    '2024-11-02T00:00:00-07:00',
  ],
  ['gridstatusio-ercot-solar-2023.csv', { to: '2023-03-12' }, /^2023-03/, 1, '2023-03-01T00:00:00-06:00'],
])('solar from %s', async (name, options, pattern, index, from) => {
  const mw = columnOf(name.replace('.zip', ''), pattern, index, name.includes('oasis'));
  expect(await imported({ pv: file(name), pvCapacityMw: 25_000, ...options })).toMatchObject({
    from,
    pv: closeTo(mw.map((value) => Math.max(0, value) / 25_000)),
  });
});

it("the EIA's five-minute solar lacks an hour when the clocks go back, and averages to hours once filled", async () => {
  const options = {
    pv: file('eia-wholesale-caiso-fuelmix-5min-2024-11.csv'),
    pvCapacityMw: 'peak',
    stepMinutes: 60,
  };
  await expect(imported(options)).rejects.toThrow('1 h from 2024-11-03T01:00:00-07:00');
  expect(await imported({ ...options, fill: true })).toMatchObject({ rows: 73, filled: { length: 12 } });
});

it('PVWatts', async () => {
  const watts = columnOf('pvwatts-hourly-iowa.csv', /^"\d+","\d+"/, 11);
  const { pv, from } = await imported({
    pv: file('pvwatts-hourly-iowa.csv'),
    year: 2023,
    timezone: 'America/Chicago',
  });
  expect([from, pv]).toEqual(['2023-01-01T00:00:00-06:00', closeTo(watts.map((value) => value / 4000))]);
});

it('OASIS XML', async () => {
  const xml = readFileSync(operatorPath('caiso-oasis-prc_as-dam-2013-12-31.xml'), 'utf8');
  const totalOf = (item) =>
    sum([...xml.matchAll(new RegExp(`>${item}<[^]*?<VALUE>([^<]*)`, 'g'))].map(([, value]) => Number(value)));
  for (const name of ['caiso-oasis-prc_as-dam-2013-12-31.xml', 'caiso-oasis-prc_as-dam-2013-12-31.xml.zip']) {
    const { rows, reserve, regUp, regDown } = await imported({ ancillary: file(name) });
    expect([rows, ...[reserve, regUp, regDown].map(sum)]).toEqual([
      24,
      ...closeTo(['SP_CLR_PRC', 'RU_CLR_PRC', 'RD_CLR_PRC'].map(totalOf)),
    ]);
  }
  const { unzipSync, strFromU8 } = await import('fflate');
  const [zipped] = Object.values(
    unzipSync(readFileSync(operatorPath('caiso-oasis-prc_lmp-dam-2021-09.xml.zip'))),
  );
  const lmps = [...strFromU8(zipped).matchAll(/>LMP_PRC<[^]*?<VALUE>([^<]*)/g)].map(([, value]) =>
    Number(value),
  );
  expect(
    (await imported({ energy: file('caiso-oasis-prc_lmp-dam-2021-09.xml.zip') })).energy.toSorted(),
  ).toEqual(lmps.toSorted());
});

it.each([
  ['2023-03-12', '-06:00'],
  ['2023-11-05', '-05:00'],
])('gridstatus Parquet on %s', async (day, offset) => {
  const [energy, ancillary] = ['spp', 'as'].map((kind) => file(`gridstatus-ercot-${kind}-${day}.parquet`));
  const column = async ({ path }, name) =>
    (await parquetReadObjects({ file: Uint8Array.from(readFileSync(path)).buffer })).map((row) => row[name]);
  expect(await imported({ energy, ancillary })).toMatchObject({
    from: `${day}T00:00:00${offset}`,
    energy: await column(energy, 'SPP'),
    reserve: await column(ancillary, 'RRS'),
    regDown: await column(ancillary, 'REGDN'),
  });
});

it.each([
  ['2022', '2022-03-12', '2022-03-14'],
  ['2022', '2022-11-05', '2022-11-07'],
  ['2023', '2023-03-01', '2023-03-12'],
  ['2023', '2023-11-01', '2023-11-05'],
])("ERCOT's own files for %s give the year's prices from %s", async (year, from, to) => {
  const { series } = await run(readDataFile(yearPath(`ercot-${year}`), { from, to }));
  const whole = {
    energy: file('ercot-dam-spp-hubs-zones-2023.xlsx'),
    pv: file('gridstatusio-ercot-solar-2023.csv'),
    location: 'HB_HUBAVG',
    pvCapacityMw: 'peak',
  };
  const options = {
    ancillary: file(`ercot-dam-as-mcpc-${year}.csv`),
    ...(year === '2023' ? whole : {}),
    from,
    to,
  };
  const lacksAnHour = to === '2023-11-05';
  if (lacksAnHour)
    await expect(imported(options)).rejects.toThrow('pv has a gap: 1 h from 2023-11-05T01:00:00-05:00');
  const { reserve, regUp, regDown, energy, startMs, utcOffsetMinutes } = series;
  expect((await imported({ ...options, fill: lacksAnHour })).series).toMatchObject({
    reserve,
    regUp,
    regDown,
    startMs,
    utcOffsetMinutes,
    ...(year === '2023' ? { energy } : {}),
  });
});
