import { InputError } from '../../../core/validation/errors.js';
import { isUnitsRow } from '../../cells/text-table.js';
import { nameKey, quotedList } from '../../sheets/cell-text.js';
import { isBlankRow, type Sheet, type SheetRow } from '../../sheets/sheet.js';
import { hasHourColumns, unpivotHours } from './hour-columns.js';

/** A column, as judged from the sheet's first rows. */
export interface SheetColumn {
  readonly name: string;
  readonly index: number;
  /** The name without case, spaces or punctuation. */
  readonly key: string;
  /** The name with any unit that stands in a row below it. */
  readonly label: string;
  /** Its first cells that are not empty. */
  readonly samples: readonly string[];
  readonly isNumeric: boolean;
}

/** The header and the columns that were found in a sheet. */
export interface DetectedTable {
  readonly sheet: Sheet;
  readonly header: SheetRow;
  readonly columns: readonly SheetColumn[];
}

const looksNumeric = (cell: string): boolean =>
  /^[-+(\u2212$€£\s']*[\d.,][\d.,\s']*(e[-+]?\d+)?[)$€£\s]*$/i.test(cell);
const holdsFigure = (cell: string): boolean => looksNumeric(cell) || /\d[-/.:]\d/.test(cell);
const filledCells = ({ cells }: SheetRow): string[] =>
  cells.map((cell) => cell.trim()).filter((cell) => cell !== '');

/** The widest row of words that has figures beneath it. */
function detectHeader({ head }: Sheet): SheetRow | undefined {
  const rows = head.filter((row) => !isBlankRow(row));
  const isWords = (row: SheetRow): boolean =>
    filledCells(row).length >= 2 && !filledCells(row).some(holdsFigure);
  const hasFigures = (row: SheetRow | undefined): boolean =>
    row !== undefined && filledCells(row).some(holdsFigure);
  const isUnits = (row: SheetRow | undefined): boolean =>
    row !== undefined &&
    isUnitsRow(row) &&
    filledCells(row).some((cell) => /\b[kmg]?wh?\b|[$€£%]/i.test(cell)) &&
    filledCells(row).every(({ length }) => length <= 12) &&
    !filledCells(row).some((cell) => /time|date|price|solar|pv|power/i.test(cell));
  const candidates = rows.filter(
    (row, index) =>
      hasHourColumns(row) ||
      (isWords(row) &&
        !isUnits(row) &&
        (hasFigures(rows[index + 1]) || (isUnits(rows[index + 1]) && hasFigures(rows[index + 2])))),
  );
  return candidates.reduce<SheetRow | undefined>(
    (best, row) => (best === undefined || filledCells(row).length > filledCells(best).length ? row : best),
    undefined,
  );
}

/** Finds a sheet's table. A sheet of notes has none. */
export function detectTable(sheet: Sheet): DetectedTable | undefined {
  const header = detectHeader(sheet);
  if (header === undefined) return undefined;
  if (hasHourColumns(header)) return detectTable(unpivotHours(sheet, header));

  const below = sheet.head.filter((row) => row.line > header.line && !isBlankRow(row));
  const units = below.length > 0 && isUnitsRow(below[0]) ? below.shift() : undefined;
  // pandas leaves its index, which is often the time, without a name.
  const names = header.cells.map((cell, index) => cell.trim() || `column ${index + 1}`);
  const columns = names.map((name, index) => {
    const samples = below.map(({ cells }) => (cells[index] ?? '').trim()).filter((cell) => cell !== '');
    const isNumeric = samples.filter(looksNumeric).length > samples.length / 2;
    return {
      name,
      index,
      key: nameKey(name),
      label: `${name} ${units?.cells[index] ?? ''}`.trim(),
      samples,
      isNumeric,
    };
  });
  return {
    sheet,
    header: { ...header, cells: names },
    columns,
  };
}

export const columnLike = (
  { columns }: DetectedTable,
  pattern: RegExp | undefined,
): SheetColumn | undefined => columns.find(({ key }) => pattern?.test(key));

/** The column that a flag names. */
export function columnNamed({ sheet, columns }: DetectedTable, flag: string, name: string): SheetColumn {
  const column =
    columns.find((each) => each.name === name) ?? columns.find(({ key }) => key === nameKey(name));
  if (column === undefined)
    throw new InputError(
      `${sheet.source} has no column "${name}" for ${flag}. It has ${quotedList(columns.map((each) => each.name))}.`,
    );
  return column;
}
