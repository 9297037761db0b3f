import type { Sheet, SheetRow } from '../../sheets/sheet.js';

/** Such as HE1, Hour 24, 7 or 13:00. */
const HOUR_HEADING = /^(?:he|hour ?ending|hour|hr|h)?[ _]?(\d{1,2}(?::[0-5]\d)?(?:x|\*)?)$/i;

const hourColumnsIn = (cells: readonly string[]): number[] =>
  cells.flatMap((cell, index) => (HOUR_HEADING.test(cell.trim()) ? [index] : []));

export const hasHourColumns = (row: SheetRow): boolean =>
  hourColumnsIn(row.cells).length >= 23 &&
  /\p{L}/u.test(row.cells.slice(0, hourColumnsIn(row.cells)[0]).join('')) &&
  !row.cells.some((cell) => /\d[-/.]\d/.test(cell));

/** Turns a table with a row for each day and a column for each hour into one with a row for each hour. */
export function unpivotHours(sheet: Sheet, header: SheetRow): Sheet {
  const hours = hourColumnsIn(header.cells);
  const others = header.cells.flatMap((cell, index) =>
    hours.includes(index) || /^(min|max|av|mean|total|sum)/i.test(cell.trim()) ? [] : [index],
  );
  const isEnding = /^(he|hour ?ending)/i.test(header.cells[hours[0]].trim());
  const rowsByHour = ({ cells, line }: SheetRow): SheetRow[] =>
    hours.flatMap((index) => {
      const label = header.cells[index].trim().replace(HOUR_HEADING, '$1');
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
      ...sheet.head.filter(({ line }) => line > header.line).flatMap(rowsByHour),
    ],
    rowsAfter: (line, visit) => sheet.rowsAfter(line, (row) => rowsByHour(row).forEach(visit)),
  };
}
