import { zipSync } from 'fflate';
import readWorkbook from 'read-excel-file/node';
import { MS_PER_DAY, MS_PER_HOUR, MS_PER_MINUTE } from '../../core/series/time.js';
import { InputError, messageOf } from '../../core/validation/errors.js';
import { sheetOfRows, SPREADSHEET_DAY_ZERO_MS, type Sheet } from './sheet.js';

function workbookCellText(cell: unknown): string {
  if (!(cell instanceof Date))
    return cell === null || cell === undefined ? '' : (cell as string | number | boolean).toString();
  // A workbook stores a time as an inexact fraction of a day, with no zone, so round it to the second.
  const ms = Math.round(cell.getTime() / 1000) * 1000;
  const sinceZeroMs = ms - SPREADSHEET_DAY_ZERO_MS;
  if (sinceZeroMs > 2 * MS_PER_DAY) return new Date(ms).toISOString().slice(0, 19);
  return `${Math.floor(sinceZeroMs / MS_PER_HOUR)}:${String((sinceZeroMs % MS_PER_HOUR) / MS_PER_MINUTE).padStart(2, '0')}`;
}

/** The members were unzipped within our size limit. They are repacked uncompressed, so the library cannot exceed it. */
export async function workbookSheets(source: string, members: Record<string, Uint8Array>): Promise<Sheet[]> {
  const sheets = await readWorkbook(Buffer.from(zipSync(members, { level: 0 }))).catch((cause: unknown) => {
    throw new InputError(`${source} is a damaged workbook (${messageOf(cause)})`);
  });
  return sheets.map(({ sheet, data }) =>
    sheetOfRows(
      `${source}, sheet ${sheet}`,
      data.map((cells, index) => ({ cells: cells.map(workbookCellText), line: index + 1 })),
    ),
  );
}
