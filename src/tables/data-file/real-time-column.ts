import { MAX_PRICE_USD } from '../../core/series/series.js';
import { InputError } from '../../core/validation/errors.js';
import { readNumbers } from '../cells/numbers.js';
import { cellError, type TextTable } from '../cells/text-table.js';
import { nameKey } from '../sheets/cell-text.js';
import type { SheetRow } from '../sheets/sheet.js';

export const REAL_TIME_COLUMN = 'energy_rt';

/** At most one of these. The hour-ahead market does not use the column, so a fault in it is kept, not thrown. */
export interface RealTimeColumn {
  readonly energyRt?: Float64Array;
  readonly realTimeFault?: string;
}

export const BEYOND_PRICE_LIMIT = `is beyond the limit of ±$${MAX_PRICE_USD}`;

/** `others` are the file's other number columns, whose decimal mark this one shares. */
export function readRealTimeColumn(
  text: TextTable,
  header: SheetRow,
  others: readonly string[],
): RealTimeColumn {
  const copies = header.cells.filter((cell) => nameKey(cell) === nameKey(REAL_TIME_COLUMN)).length;
  if (copies === 0) return {};
  if (copies > 1)
    return {
      realTimeFault: `${text.source}, line ${header.line}: the column ${REAL_TIME_COLUMN} appears twice`,
    };
  try {
    const energyRt = readNumbers(text, [REAL_TIME_COLUMN], { beside: others })[REAL_TIME_COLUMN];
    const row = energyRt.findIndex((price) => Math.abs(price) > MAX_PRICE_USD);
    if (row < 0) return { energyRt };
    throw cellError(text, row, REAL_TIME_COLUMN, `${energyRt[row]} ${BEYOND_PRICE_LIMIT}`);
  } catch (error) {
    if (error instanceof InputError) return { realTimeFault: error.message };
    throw error;
  }
}
