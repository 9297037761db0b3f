import { InputError } from '../../core/validation/errors.js';
import { isUnitsRow } from '../cells/text-table.js';
import { isBlank, listed, simplified, type Row, type Sheet } from '../sheets/sheet.js';

/** A column as its first rows show it. */
export interface Column {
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

export interface Outline {
  readonly sheet: Sheet;
  readonly header: Row;
  readonly columns: readonly Column[];
}

const looksNumeric = (cell: string): boolean =>
  /^[-+(\u2212$€£\s']*[\d.,][\d.,\s']*(e[-+]?\d+)?[)$€£\s]*$/i.test(cell);
const holdsFigure = (cell: string): boolean => looksNumeric(cell) || /\d[-/.:]\d/.test(cell);
const filled = ({ cells }: Row): string[] => cells.map((cell) => cell.trim()).filter((cell) => cell !== '');

/** Such as HE1, Hour 24, 7 or 13:00. */
const HOUR_LABEL = /^(?:he|hour ?ending|hour|hr|h)?[ _]?(\d{1,2}(?::[0-5]\d)?(?:x|\*)?)$/i;
const hourColumnsIn = (cells: readonly string[]): number[] =>
  cells.flatMap((cell, index) => (HOUR_LABEL.test(cell.trim()) ? [index] : []));
const isByHour = (row: Row): boolean =>
  hourColumnsIn(row.cells).length >= 23 &&
  /\p{L}/u.test(row.cells.slice(0, hourColumnsIn(row.cells)[0]).join('')) &&
  !row.cells.some((cell) => /\d[-/.]\d/.test(cell));

/** The widest row of words that has figures beneath it. */
function findHeader({ head }: Sheet): Row | undefined {
  const rows = head.filter((row) => !isBlank(row));
  const isWords = (row: Row): boolean => filled(row).length >= 2 && !filled(row).some(holdsFigure);
  const hasFigures = (row: Row | undefined): boolean => row !== undefined && filled(row).some(holdsFigure);
  const isUnits = (row: Row | undefined): boolean =>
    row !== undefined &&
    isUnitsRow(row) &&
    filled(row).some((cell) => /\b[kmg]?wh?\b|[$€£%]/i.test(cell)) &&
    filled(row).every(({ length }) => length <= 12) &&
    !filled(row).some((cell) => /time|date|price|solar|pv|power/i.test(cell));
  const candidates = rows.filter(
    (row, index) =>
      isByHour(row) ||
      (isWords(row) &&
        !isUnits(row) &&
        (hasFigures(rows[index + 1]) || (isUnits(rows[index + 1]) && hasFigures(rows[index + 2])))),
  );
  return candidates.reduce<Row | undefined>(
    (best, row) => (best === undefined || filled(row).length > filled(best).length ? row : best),
    undefined,
  );
}

/** Turns a table with a row for each day and a column for each hour into one with a row for each hour. */
function lengthened(sheet: Sheet, header: Row): Sheet {
  const hours = hourColumnsIn(header.cells);
  const others = header.cells.flatMap((cell, index) =>
    hours.includes(index) || /^(min|max|av|mean|total|sum)/i.test(cell.trim()) ? [] : [index],
  );
  const isEnding = /^(he|hour ?ending)/i.test(header.cells[hours[0]].trim());
  const melt = ({ cells, line }: Row): Row[] =>
    hours.flatMap((index) => {
      const label = header.cells[index].trim().replace(HOUR_LABEL, '$1');
      return (cells[index] ?? '').trim() === ''
        ? []
        : [{ cells: [...others.map((at) => cells[at] ?? ''), label, cells[index]], line }];
    });
  return {
    ...sheet,
    head: [
      ...sheet.head.filter(({ line }) => line < header.line),
      {
        cells: [
          ...others.map((index) => header.cells[index]),
          isEnding ? 'Hour Ending' : 'Hour',
          'Hourly Value',
        ],
        line: header.line,
      },
      ...sheet.head.filter(({ line }) => line > header.line).flatMap(melt),
    ],
    rowsAfter: (line, visit) => sheet.rowsAfter(line, (row) => melt(row).forEach(visit)),
  };
}

/** Finds a sheet's table, or nothing on a sheet of notes. */
export function outlineOf(sheet: Sheet): Outline | undefined {
  const header = findHeader(sheet);
  if (header === undefined) return undefined;
  if (isByHour(header)) return outlineOf(lengthened(sheet, header));

  const below = sheet.head.filter((row) => row.line > header.line && !isBlank(row));
  const units = below.length > 0 && isUnitsRow(below[0]) ? below.shift() : undefined;
  // pandas leaves its index, which is often the time, without a name.
  const names = header.cells.map((cell, index) => cell.trim() || `column ${index + 1}`);
  const columns = names.map((name, index) => {
    const samples = below.map(({ cells }) => (cells[index] ?? '').trim()).filter((cell) => cell !== '');
    const isNumeric = samples.filter(looksNumeric).length > samples.length / 2;
    return {
      name,
      index,
      key: simplified(name),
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

export const columnLike = ({ columns }: Outline, pattern: RegExp | undefined): Column | undefined =>
  columns.find(({ key }) => pattern?.test(key));

/** The column that a flag names. */
export function columnNamed({ sheet, columns }: Outline, flag: string, name: string): Column {
  const column =
    columns.find((each) => each.name === name) ?? columns.find(({ key }) => key === simplified(name));
  if (column === undefined)
    throw new InputError(
      `${sheet.source} has no column "${name}" for ${flag}. It has ${listed(columns.map((each) => each.name))}.`,
    );
  return column;
}
