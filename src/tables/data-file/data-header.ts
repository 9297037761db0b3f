import { InputError } from '../../core/validation/errors.js';
import { nameKey, quotedList } from '../sheets/cell-text.js';
import type { Sheet, SheetRow } from '../sheets/sheet.js';

/** Finds the sheet and the row that name all the required columns. Titles may stand above it. */
export function findDataHeader(
  sheets: readonly Sheet[],
  required: readonly string[],
): { sheet: Sheet; header: SheetRow } {
  const candidates = sheets.flatMap((sheet) =>
    sheet.head.map((header) => {
      const names = new Set(header.cells.map(nameKey));
      return { sheet, header, missing: required.filter((name) => !names.has(nameKey(name))) };
    }),
  );
  const whole = candidates.filter(({ missing }) => missing.length === 0);
  const other = whole.find(({ sheet }) => sheet !== whole[0].sheet);
  if (other !== undefined)
    throw new InputError(
      `${whole[0].sheet.source} and ${other.sheet.source} both hold data. Keep one, or join them with sunstack data import.`,
    );
  if (whole.length > 0) return whole[0];

  const [nearest] = candidates
    .filter(({ missing }) => missing.length < required.length)
    .sort((a, b) => a.missing.length - b.missing.length);
  const hint = "An operator's own file needs sunstack data import first.";
  if (nearest === undefined)
    throw new InputError(
      `${sheets[0].source} has no header with the columns ${required.join(', ')}. ${hint}`,
    );
  throw new InputError(
    `${nearest.sheet.source}, line ${nearest.header.line}: missing column ${nearest.missing.join(', ')} (the header has ${quotedList(nearest.header.cells)})`,
  );
}
