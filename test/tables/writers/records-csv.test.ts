import fc from 'fast-check';
import papa from 'papaparse';
import { expect, it } from 'vitest';
import { recordsAsCsv } from '../../../src/tables/writers/records-csv.js';

it('quotes text that holds any separator, and leaves numbers and plain names bare', async () => {
  const names = ['a;=1+1;.csv', 'a;b.csv', 'a\tb.csv', 'site - 2024.csv', 'caiso-2024.csv'];
  const csv = await recordsAsCsv(names.map((data) => ({ usd: -1.5, data, seen: true, seed: undefined })));
  expect(csv.split('\n')).toEqual([
    'usd,data,seen,seed',
    `-1.5,"a;'=1+1;.csv",true,`,
    '-1.5,"a;b.csv",true,',
    '-1.5,"a\tb.csv",true,',
    '-1.5,"site - 2024.csv",true,',
    '-1.5,caiso-2024.csv,true,',
    '',
  ]);
});

it('starts no cell with a formula, whichever separator a spreadsheet assumes', () =>
  fc.assert(
    fc.asyncProperty(
      fc.string({ unit: fc.constantFrom(...'a=+-@;,\t\r\n" '), minLength: 1 }),
      async (data) => {
        const csv = await recordsAsCsv([{ mw: 1, data, usd: 2 }]);
        const [, row] = papa.parse<string[]>(csv, { delimiter: ',', newline: '\n' }).data;
        expect(row.map((cell) => cell.replaceAll("'", ''))).toEqual(['1', data, '2']);
        const cells = [...row, ...csv.split(/[;\r\n]/), ...csv.split(/[\t\r\n]/)];
        expect(cells.filter((cell) => /^[ "]*[=+\-@]/.test(cell))).toEqual([]);
      },
    ),
    { numRuns: 500 },
  ));
