import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { timestampAt } from '../../../src/core/series/series.js';
import { InputError } from '../../../src/core/validation/errors.js';
import { parseDataFile } from '../../../src/tables/data-file/data-file.js';
import { csvOf } from '../../support/files.js';
import { arbitraryRows, seriesOf } from '../../support/market.js';

const CLEAN = `timestamp,pv,energy,reserve,reg_up,reg_down
2030-03-04T22:00:00-08:00,0.25,1234.5,1,2,3
2030-03-04T23:00:00-08:00,0.125,-7.25,1,2,3
2030-03-05T00:00:00-08:00,0,40,1,2,3
2030-03-05T01:00:00-08:00,1.012,41,1.5,2,3
`;

const read = (content, options = {}) =>
  parseDataFile('site.csv', typeof content === 'string' ? Buffer.from(content) : content, options);
const [HEADER, ...ROWS] = CLEAN.trim().split('\n');
const european = CLEAN.replaceAll(',', ';').replaceAll('.', ',');
const redated = (spell) =>
  CLEAN.replace(/(\d{4})-(\d\d)-(\d\d)T(\d\d):00:00-08:00/g, (_, ...parts) => spell(...parts));

it('reads back whatever it writes', async () => {
  await fc.assert(
    fc.asyncProperty(arbitraryRows(2, 30), fc.integer({ min: 5, max: 60 }), async (rows, stepMinutes) => {
      const series = seriesOf(rows, stepMinutes);
      expect(await read(csvOf(series))).toMatchObject({ series, synthetic: true });
    }),
  );
});

describe('a file reads the same when saved with', () => {
  it.each([
    ['a byte-order mark and Windows line ends', `\ufeff${CLEAN.replaceAll('\n', '\r\n')}`],
    ['UTF-16', Buffer.from(`\ufeff${CLEAN.replaceAll(',', '\t')}`, 'utf16le')],
    ['big-endian UTF-16 and no mark', Buffer.from(CLEAN, 'utf16le').swap16()],
    ['a Windows code page', Buffer.from(`Précios\n${CLEAN}`, 'latin1')],
    ['semicolons and decimal commas', european.replace('1234,5', '1.234,5')],
    [
      'thousands separators and dollar signs',
      CLEAN.replace('1234.5', '"$1,234.50"').replace('-7.25', '($7.25)'),
    ],
    ['another header case', CLEAN.replace(HEADER, 'Timestamp, PV ,Energy,Reserve,Reg Up,REG-DOWN')],
    ['a title and blank rows', `"Site 7, hourly",,\n\n${CLEAN.replaceAll('\n', '\n,,,,,\n')}`],
    ['other columns', CLEAN.replaceAll('\n', ',"a,\nb"\n').replace(',"a,\nb"', ',note')],
    ['the newest row first', [HEADER, ...ROWS.toReversed()].join('\n')],
    [
      'month first',
      redated((y, m, d, h) => `${+m}/${+d}/${y} ${+h % 12 || 12}:00 ${h < 12 ? 'AM' : 'PM'} -0800`),
    ],
    ['day first', redated((y, m, d, h) => `${d}/${m}/${y} ${h}:00 -08:00`)],
    ['month names', redated((y, _, d, h) => `${d}-Mar-${y} ${h}:00:00.000-08`)],
  ])('%s', async (_, content) => expect((await read(content)).series).toEqual((await read(CLEAN)).series));

  it('no offsets, once the zone is named', async () => {
    expect((await read(CLEAN.replaceAll('-08:00', ''), { timezone: 'America/Los_Angeles' })).series).toEqual(
      (await read(CLEAN)).series,
    );
  });
});

describe('when the clocks change', () => {
  const naive = (...times) => [HEADER, ...times.map((time) => `${time},0,1,1,1,1`)].join('\n');
  const chicago = { timezone: 'America/Chicago' };

  it('a repeated hour is two hours', async () => {
    const { series } = await read(
      naive('2023-11-05 00:00', '2023-11-05 01:00', '2023-11-05 01:00', '2023-11-05 02:00'),
      chicago,
    );
    expect([1, 2].map((row) => timestampAt(series, row))).toEqual([
      '2023-11-05T01:00:00-05:00',
      '2023-11-05T01:00:00-06:00',
    ]);
  });

  it('a skipped hour is no gap, and cannot be written', async () => {
    expect((await read(naive('2023-03-12 01:00', '2023-03-12 03:00'), chicago)).series.stepMinutes).toBe(60);
    await expect(read(naive('2023-03-12 01:00', '2023-03-12 02:00'), chicago)).rejects.toThrow(
      'does not exist',
    );
  });
});

it('chooses rows by local date, both ends included', async () => {
  expect([...(await read(CLEAN, { to: '2030-03-04' })).series.energy]).toEqual([1234.5, -7.25]);
  expect([...(await read(CLEAN, { from: '2030-03-05', to: '2030-03-05' })).series.energy]).toEqual([40, 41]);
});

describe('the message names the cause of', () => {
  it.each([
    ['a missing column', CLEAN.replace('reg_up', 'up'), 'site.csv, line 1: missing column reg_up'],
    ['a doubled column', CLEAN.replace('reg_down', 'reg_down,Energy'), 'energy appears twice'],
    ['a gap', CLEAN.replace(`${ROWS[1]}\n`, ''), /gap in time: line 3 .* 120 minutes after line 2/],
    ['a duplicate', CLEAN + ROWS[1], /duplicate time: line 6 .* repeats line 3/],
    ['text in a number', CLEAN.replace('40', 'n/a'), 'line 4, column energy: "n/a" is not a number'],
    ['an empty cell', CLEAN.replace(',40,', ',,'), 'line 4, column energy: the value is missing'],
    ['a cut-off row', CLEAN.slice(0, -5), 'line 5, column reg_up: the value is missing'],
    [
      'an unquoted thousands separator',
      CLEAN.replace('1234.5', '1,234.5'),
      'line 2: 7 values under 6 column names',
    ],
    ['mixed decimal marks', CLEAN.replace('-7.25', '"-7,25"'), 'whose decimal mark is "."'],
    [
      'a mark that could be either',
      `${HEADER}\n${ROWS[2]}\n${ROWS[2].replace('T00', 'T01').replace('40', '"1,234"')}`,
      'thousands separator',
    ],
    ['pv in MW', CLEAN.replace('1.012', '8000'), 'looks like MW or percent'],
    ['negative pv', CLEAN.replace('0.25', '-0.25'), 'column pv: -0.25 is negative'],
    ['no zone', CLEAN.replaceAll('-08:00', ''), '--timezone'],
    ['an impossible date', CLEAN.replace('03-05T01', '02-30T01'), 'line 5, column timestamp'],
    [
      'an order of day and month in doubt',
      redated((y, m, d, h) => `${m}/${d}/${y} ${h}:00Z`)
        .split('\n')
        .slice(0, 3)
        .join('\n'),
      '--date-order',
    ],
    ['a step too long', [HEADER, ROWS[0], ROWS[2]].join('\n'), 'the step is 120 minutes'],
    ['one row', [HEADER, ROWS[0]].join('\n'), 'too few rows'],
    ['an open quotation', CLEAN.replace('40', '"40'), 'line 4: a quotation mark'],
    ['an empty file', '', 'is empty'],
    ['a file that is not text', Buffer.from([0x7f, 0x45, 3, 4, 20, 0, 6, 0, 8, 9, 1, 2]), 'not a text file'],
  ])('%s', async (_, content, message) => {
    await expect(read(content)).rejects.toThrow(message);
    await expect(read(content)).rejects.toThrow(InputError);
  });

  it.each([
    [{ from: '2031-01-01' }, 'has no rows within'],
    [{ from: 'March' }, '--from March is not a date'],
    [{ from: '2030-03-05', to: '2030-03-04' }, 'is after --to'],
    [{ timezone: 'Pacific' }, 'is not a zone'],
  ])('%o', async (options, message) => await expect(read(CLEAN, options)).rejects.toThrow(message));
});
