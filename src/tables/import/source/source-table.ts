import { parseDecimal } from '../../../core/validation/decimal.js';
import { readColumns, type TextTable } from '../../cells/text-table.js';
import { nameKey } from '../../sheets/cell-text.js';
import type { Sheet } from '../../sheets/sheet.js';
import { isEnergyPrice } from '../import-channels.js';
import { columnLike, type DetectedTable, type SheetColumn } from '../layout/detected-table.js';
import { MARKET_COLUMN, namesOtherMarket } from '../layout/market-names.js';
import { publisherLayoutOf, type PublisherLayout } from '../layout/publishers.js';
import { timeColumnsOf, timeLayoutOf, type TimeLayout } from '../layout/time-layout.js';
import { valueLayoutOf, type ValueLayout } from '../layout/value-layout.js';
import { mayBeChosen } from './locations.js';
import type { Notify } from './notify.js';
import type { SourceOptions } from './source-options.js';

/** The cells that an import needs from one sheet, and what they mean. It does not keep the sheet. */
export interface SourceTable {
  readonly text: TextTable;
  readonly publisher: PublisherLayout;
  readonly timeLayout: TimeLayout;
  readonly valueLayout: ValueLayout;
  /** The `nameKey` of every column of the sheet. */
  readonly columnKeys: readonly string[];
  /** A zone that the file itself declares. */
  readonly fileZone?: string;
  /** The array's size, where the titles give it. */
  readonly capacityMw?: number;
}

const SUMMARY_ROW = /^\s*(totals?|sum|average|mean|end of (report|file))\b/i;

function capacityMwIn({ head }: Sheet, { capacityKwLabel }: PublisherLayout): number | undefined {
  const cell = head.find(({ cells }) => capacityKwLabel?.test(nameKey(cells[0] ?? '')))?.cells[1];
  return parseDecimal(cell?.replace(',', '.') ?? '') / 1000 || undefined;
}

interface CellFilter {
  readonly column?: SheetColumn;
  readonly passes: (cell: string) => boolean;
}

/** Filters that leave out the other market's rows, unless they are the item that the user has named. */
function marketFiltersOf(
  { columns }: DetectedTable,
  { channels: [channel], columns: named, separatesMarkets = false }: SourceOptions,
): CellFilter[] {
  if (!separatesMarkets || !isEnergyPrice(channel)) return [];
  const verdicts = new Map<string, boolean>();
  const passes = (cell: string): boolean => {
    if (!verdicts.has(cell))
      verdicts.set(cell, !namesOtherMarket(cell, channel) || nameKey(cell) === nameKey(named[channel] ?? ''));
    return verdicts.get(cell) === true;
  };
  return columns
    .filter(({ key, isNumeric }) => !isNumeric && MARKET_COLUMN.test(key))
    .map((column) => ({ column, passes }));
}

/** Whether a row passes the publisher's filters and the user's. A filter on a column that the table lacks is ignored. */
function rowTestOf(
  detected: DetectedTable,
  { rowFilters = [] }: PublisherLayout,
  options: SourceOptions,
): (cells: readonly string[]) => boolean {
  const filters = [
    ...rowFilters.map(([name, value]) => ({
      column: columnLike(detected, name),
      passes: (cell: string) => value.test(nameKey(cell)),
    })),
    ...marketFiltersOf(detected, options),
    ...options.where.map(({ column, value }) => ({
      column: detected.columns.find(({ key }) => key === nameKey(column)),
      passes: (cell: string) => nameKey(cell) === nameKey(value),
    })),
  ].flatMap(({ column, passes }) => (column === undefined ? [] : [{ index: column.index, passes }]));
  return (cells) => filters.every(({ index, passes }) => passes(cells[index] ?? ''));
}

/** Reads the rows that may be needed, and adds every location that it meets to `locations`. */
export async function readSourceTable(
  detected: DetectedTable,
  options: SourceOptions,
  locations: Set<string>,
  notify: Notify,
): Promise<SourceTable> {
  const { sheet, header } = detected;
  const publisher = publisherLayoutOf(header.cells);
  const timeLayout = timeLayoutOf(detected, options);
  const timeColumns = timeColumnsOf(timeLayout);
  const valueLayout = valueLayoutOf(detected, publisher, options.channels, timeColumns, {
    ...options,
    location: options.location.name,
  });

  const passesFilters = rowTestOf(detected, publisher, options);
  let firstLocation = [...locations].at(0);
  const isKeptByLocation = new Map<string, boolean>();
  const keep = (cells: readonly string[]): boolean => {
    const timeCell = cells[timeColumns[0].index] ?? '';
    if (SUMMARY_ROW.test(timeCell)) {
      notify(`${sheet.source}: left out the row "${timeCell.trim()}".`);
      return false;
    }
    if (!passesFilters(cells)) return false;
    if (valueLayout.location === undefined) return true;
    const location = (cells[valueLayout.location.index] ?? '').trim();
    let isKept = isKeptByLocation.get(location);
    if (isKept === undefined) {
      locations.add(location);
      firstLocation ??= location;
      isKept = mayBeChosen(location, firstLocation, options.location);
      isKeptByLocation.set(location, isKept);
    }
    return isKept;
  };
  const { values, item, location } = valueLayout;
  const names = [...timeColumns, ...Object.values(values), item, location].flatMap(
    (column) => column?.name ?? [],
  );
  return {
    text: await readColumns(sheet, header, names, keep),
    publisher,
    timeLayout,
    valueLayout,
    columnKeys: detected.columns.map(({ key }) => key),
    fileZone: sheet.zone,
    capacityMw: capacityMwIn(sheet, publisher),
  };
}
