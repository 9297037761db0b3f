import { describe, expect, it } from 'vitest';
import { csvOf } from '../../support/files.js';
import { importer, zipOf } from '../../support/import.js';
import { syntheticDays } from '../../support/market.js';

const imported = importer();
const timeAt = (minutes) => `${new Date(Date.UTC(2030, 0, 1, 0, minutes)).toISOString().slice(0, 19)}-08:00`;
/** A row for each of `cells`, from the first midnight of the synthetic year. */
const table = (header, cells, stepMinutes = 60) =>
  [header, ...cells.map((cell, row) => `${timeAt(row * stepMinutes)},${cell}`)].join('\n');
const counting = (length) => Array.from({ length }, (_, row) => 10 + row);
const QUARTERS = table('time,price', counting(96), 15);

describe('beside a data file', () => {
  const day = syntheticDays(1);
  const data = csvOf(day);
  const held = (values) => [...values].flatMap((value) => [value, value, value, value]);

  it('real-time prices set the step, and the other columns are held', async () => {
    const result = await imported({ data, energyRt: QUARTERS });
    expect(result).toMatchObject({
      stepMinutes: 15,
      from: timeAt(0),
      energyRt: counting(96),
      energy: held(day.energy),
      pv: held(day.pv),
      regDown: held(day.regDown),
    });
    expect(result.said).toContain('Sunshine is flat for 60 minutes');
  });

  it('--step averages them, and then no sunshine is given away', async () => {
    const result = await imported({ data, energyRt: QUARTERS, stepMinutes: 60 });
    expect(result.energyRt.slice(0, 2)).toEqual([11.5, 15.5]);
    expect(result.said).not.toContain('flat');
  });

  it('its own are kept when another column is replaced, whatever the flags say of that source', async () => {
    const energy = table('time,price', counting(24));
    expect(await imported({ data, energy, priceUnit: 'cents-per-kWh' })).toMatchObject({
      energy: counting(24).map((cents) => 10 * cents),
      energyRt: [...day.energyRt],
      reserve: [...day.reserve],
    });
    expect((await imported({ data, stepMinutes: 15 })).said).toContain('The real-time price is flat');
  });

  it('its faulty ones are left out with a notice, or mended', async () => {
    const blank = csvOf({ ...day, energyRt: day.energy.map((_, row) => (row === 1 ? NaN : 10 + row)) });
    const left = await imported({ data: blank });
    expect(left.energyRt).toBeUndefined();
    expect(left.said).toMatch(/left out: .*line 3, column energy_rt/);
    expect((await imported({ data: blank, energyRt: blank, fill: true })).energyRt).toEqual(counting(24));
  });
});

describe('a file with both markets', () => {
  const BOTH = { energy: [30, 31], energyRt: [50, 51] };

  it.each([
    'energy,energy_rt',
    'DA price,RT LMP',
    'total_lmp_da,total_lmp_rt',
    'DALMP,RTLMP',
    'DayAheadPrice,RealTimePrice',
    'DAM,RTM',
    'price,SP15_RT',
    'Day-ahead price,Imbalance price',
  ])('gives each its own of %s', async (names) => {
    const file = table(`time,RT load,DA-RT spread,${names}`, ['900,-20,30,50', '901,-20,31,51']);
    expect(await imported({ energy: file, energyRt: file })).toMatchObject(BOTH);
  });

  const long = (header, dayAhead, realTime) =>
    `${table(header, [`${dayAhead},30`, `${dayAhead},31`])}\n${table('', [`${realTime},50`, `${realTime},51`])}`;

  it.each([
    ['time,Market,LMP', 'DAY_AHEAD_HOURLY', 'REAL_TIME_HOURLY'],
    ['time,type,price', 'DA', 'RT'],
    ['time,variable,value', 'lmp', 'rt_price'],
  ])('gives each its own rows under %s', async (...layout) => {
    const file = long(...layout);
    expect(await imported({ energy: file, energyRt: file })).toMatchObject(BOTH);
  });

  it('lets --where choose among real-time markets', async () => {
    const file = `${long('time,Market,LMP', 'DAM', 'RTPD')}\n${table('', ['RTM,70', 'RTM,71'])}`;
    await expect(imported({ energy: file, energyRt: file })).rejects.toThrow('two values');
    expect(await imported({ energy: file, energyRt: file, where: ['Market=RTPD'] })).toMatchObject(BOTH);
  });

  it('gives no real-time prices unless asked', async () => {
    const result = await imported({ energy: table('time,energy,energy_rt', ['30,50', '31,51']) });
    expect(result).toMatchObject({ energy: [30, 31], energyRt: undefined });
  });
});

describe('the wrong market', () => {
  const hourly = table('time,price', counting(24));

  it.each([
    [{ energyRt: table('time,total_lmp_da,version', ['30,7', '31,7']) }, 'no column of real-time prices'],
    [{ energyRt: table('time,Market,LMP', ['DAM,30', 'DAM,31']) }, 'no rows of real-time prices'],
    [{ energy: table('time,RT LMP', [30, 31]), energyRt: QUARTERS }, 'no column of day-ahead prices'],
    [{ energyRt: table('time,energy,energy_rt', ['30,', '31,']) }, 'has no energyRt values'],
    [{ energy: hourly, energyRt: hourly }, 'equals the day-ahead price in every row'],
    [{ energyRt: table('time,price', [0.03, 0.04]) }, 'look like prices per kWh'],
  ])('is refused (%#)', async (options, message) => {
    await expect(imported(options)).rejects.toThrow(message);
  });

  it('is taken when its column is named, and suspected when the steps look swapped', async () => {
    const named = await imported({ energy: hourly, energyRt: hourly, energyRtColumn: 'price' });
    expect(named.energyRt).toEqual(counting(24));
    expect((await imported({ energy: QUARTERS, energyRt: hourly })).said).toContain('not swapped');
  });
});

describe("operators' real-time layouts", () => {
  const ERCOT =
    'DeliveryDate,DeliveryHour,DeliveryInterval,SettlementPointName,SettlementPointType,SettlementPointPrice,DSTFlag';
  const ercotRows = (date, hours) =>
    hours.flatMap(([hour, flag = 'N'], at) =>
      [1, 2, 3, 4].map(
        (interval) =>
          `${date},${hour},${interval},HB_WEST,HU,5,${flag}\n${date},${hour},${interval},HB_NORTH,HU,${9 + 4 * at + interval},${flag}`,
      ),
    );

  it.each([
    ['11/05/2023', [[1], [2], [2, 'Y'], [3]], '2023-11-05T00:00:00-05:00', '2023-11-05T02:45:00-06:00'],
    ['03/12/2023', [[1], [2], [4], [5]], '2023-03-12T00:00:00-06:00', '2023-03-12T04:45:00-05:00'],
  ])("ERCOT's quarters of %s, in one file or in a file each", async (date, hours, from, to) => {
    const rows = ercotRows(date, hours);
    const apart = zipOf(Object.fromEntries(rows.map((row, at) => [`${at}.csv`, `${ERCOT}\n${row}\n`])));
    for (const energyRt of [[ERCOT, ...rows].join('\n'), apart]) {
      const result = await imported({ energyRt, energyLocation: 'HB_NORTH' });
      expect(result).toMatchObject({ from, to, stepMinutes: 15, energyRt: counting(16) });
    }
  });

  it.each([
    ['RTPD', 'PRC', 15],
    ['RTM', 'VALUE', 5],
    ['RTM', 'MW', 5],
  ])("OASIS's %s, with its prices under %s", async (market, column, stepMinutes) => {
    const gmt = (step) =>
      new Date(Date.UTC(2024, 6, 1, 7, step * stepMinutes)).toISOString().replace('.000Z', '-00:00');
    const rows = counting(4).flatMap((price, step) =>
      [`LMP,LMP_PRC,${price}`, 'MCE,LMP_ENE_PRC,3'].map(
        (cells) =>
          `${gmt(step)},${gmt(step + 1)},2024-07-01,1,TH_SP15_GEN-APND,${market},${cells},${step + 1}`,
      ),
    );
    const header = `INTERVALSTARTTIME_GMT,INTERVALENDTIME_GMT,OPR_DT,OPR_HR,NODE,MARKET_RUN_ID,LMP_TYPE,XML_DATA_ITEM,${column},OPR_INTERVAL`;
    expect(await imported({ energyRt: [header, ...rows.toReversed()].join('\n') })).toMatchObject({
      from: '2024-07-01T00:00:00-07:00',
      stepMinutes,
      energyRt: counting(4),
    });
  });

  it('gridstatus', async () => {
    const energyRt = table(
      'Time,Interval Start,Interval End,Location,Location Type,Market,SPP',
      counting(4).map(
        (price, row) =>
          `${timeAt(15 * row)},${timeAt(15 * row + 15)},HB_NORTH,Trading Hub,REAL_TIME_15_MIN,${price}`,
      ),
      15,
    );
    expect(await imported({ energyRt })).toMatchObject({
      from: timeAt(0),
      stepMinutes: 15,
      energyRt: counting(4),
    });
  });
});
