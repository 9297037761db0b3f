import type { Channel } from '../../core/series/series.js';
import { commonestGapMinutes } from '../../core/series/spacing.js';
import { parseDecimal } from '../../core/validation/decimal.js';
import { InputError } from '../../core/validation/errors.js';
import { readNumbers } from '../cells/numbers.js';
import { cellsOf, readColumns, rowsWith, type TextTable } from '../cells/text-table.js';
import { skippedTimeError } from '../cells/timestamps.js';
import { listed, simplified, type Sheet } from '../sheets/sheet.js';
import { formatOf, GENERAL, type Format } from './formats.js';
import { chooseLocations, mayBeChosen, type LocationRequest } from './locations.js';
import { columnLike, outlineOf, type Column, type Outline } from './outline.js';
import { readRowTimes, type RowTimes } from './row-times.js';
import { columnsOfLayout, timeLayoutOf, type TimeLayout, type TimeOptions } from './time-layout.js';
import {
  foreignCurrencyIn,
  priceFactor,
  priceUnitIn,
  pvFactor,
  pvUnitIn,
  type PriceUnit,
  type PvUnit,
} from './units.js';
import {
  COLUMN_FLAGS,
  likeliest,
  valueLayoutOf,
  type ValueLayout,
  type ValueOptions,
} from './value-layout.js';

export interface SourceOptions extends TimeOptions, Omit<ValueOptions, 'location'> {
  readonly channels: readonly Channel[];
  readonly location: LocationRequest;
  /** Pairs of a column and the value that rows must have in it, where the table has that column. */
  readonly where: readonly (readonly [string, string])[];
  readonly pvUnit?: PvUnit;
  readonly priceUnit?: PriceUnit;
}

/** One channel at one location, from one sheet, in MW or $ per MWh. */
export interface Part extends Omit<RowTimes, 'marks'> {
  readonly channel: Channel;
  readonly location: string;
  readonly source: string;
  readonly lines: readonly number[];
  /** NaN where the cell is empty. */
  readonly values: Float64Array;
  /** Absent for a single row. */
  readonly stepMinutes?: number;
  readonly marketZone?: string;
  readonly unit?: PvUnit | PriceUnit;
  /** A typical year is in standard time, and is yet to be laid on a calendar. */
  readonly isTypicalYear: boolean;
  readonly capacityMw?: number;
}

interface ReadSheet {
  readonly outline: Outline;
  readonly format: Format;
  readonly time: TimeLayout;
  readonly layout: ValueLayout;
  readonly table: TextTable;
}

type Say = (message: string) => void;

async function readSheet(
  outline: Outline,
  options: SourceOptions,
  locations: Set<string>,
  say: Say,
): Promise<ReadSheet> {
  const format = formatOf(outline.header.cells);
  const time = timeLayoutOf(outline, options);
  const timeColumns = columnsOfLayout(time);
  const layout = valueLayoutOf(outline, format, options.channels, timeColumns, {
    ...options,
    location: options.location.name,
  });
  const filters = [
    ...(format.keep ?? []).map(([name, value]) => ({
      column: columnLike(outline, name),
      passes: (cell: string) => value.test(simplified(cell)),
    })),
    ...options.where.map(([name, value]) => ({
      column: outline.columns.find(({ key }) => key === simplified(name)),
      passes: (cell: string) => simplified(cell) === simplified(value),
    })),
  ].filter(({ column }) => column !== undefined);

  const first: { location?: string } = { location: [...locations].at(0) };
  const verdicts = new Map<string, boolean>();
  const keep = (cells: readonly string[]): boolean => {
    const timeCell = cells[timeColumns[0].index] ?? '';
    if (/^\s*(totals?|sum|average|mean|end of (report|file))\b/i.test(timeCell)) {
      say(`${outline.sheet.source}: left out the row "${timeCell.trim()}".`);
      return false;
    }
    if (!filters.every(({ column, passes }) => passes(cells[(column as Column).index] ?? ''))) return false;
    if (layout.location === undefined) return true;
    const location = (cells[layout.location.index] ?? '').trim();
    locations.add(location);
    return (
      verdicts.get(location) ??
      (verdicts
        .set(location, mayBeChosen(location, (first.location ??= location), options.location))
        .get(location) as boolean)
    );
  };
  const columns = [...timeColumns, ...Object.values(layout.values), layout.item, layout.location].flatMap(
    (column) => column?.name ?? [],
  );
  return {
    outline,
    format,
    time,
    layout,
    table: await readColumns(outline.sheet, outline.header, columns, keep),
  };
}

function itemFor(
  { table, layout, format }: ReadSheet,
  channel: Channel,
  options: SourceOptions,
): string | undefined {
  const items = [...new Set(cellsOf(table, (layout.item as Column).name))];
  const named = options.columns[channel];
  const found =
    named === undefined
      ? likeliest(items, channel, format)
      : items.filter((item) => simplified(item) === simplified(named));
  if (found.length > 1 || (found.length === 0 && named !== undefined)) {
    throw new InputError(
      `${table.source}: choose the rows of ${channel} with ${COLUMN_FLAGS[channel]}, from ${listed(found.length > 1 ? found : items)}`,
    );
  }
  return found.at(0);
}

function capacityMwIn({ outline: { sheet }, format }: ReadSheet): number | undefined {
  const cell = sheet.head.find(({ cells }) => format.capacityKw?.test(simplified(cells[0] ?? '')))?.cells[1];
  return parseDecimal(cell?.replace(',', '.') ?? '') / 1000 || undefined;
}

function partsOf(read: ReadSheet, location: string, options: SourceOptions, say: Say): Part[] {
  const { outline, format, time, layout } = read;
  const rowsWhere = (table: TextTable, column: Column | undefined, value: string | undefined): TextTable =>
    column === undefined ? table : rowsWith(table, column.name, value);
  const here = rowsWhere(read.table, layout.location, location);
  const isTypicalYear = time.stamp === undefined && time.year === undefined;
  const marketZone = format.zone ?? outline.sheet.zone ?? (time.zone === 'UTC' ? undefined : time.zone);
  const zone = isTypicalYear ? 'UTC' : (time.zone ?? marketZone ?? options.timezone);
  const timesOf = (table: TextTable): RowTimes =>
    readRowTimes(table, time, zone, options.dateOrder ?? format.dateOrder, say);
  let sharedTimes: RowTimes | undefined;

  return options.channels.flatMap((channel) => {
    const column = layout.values[channel];
    const item = layout.item && itemFor(read, channel, options);
    const table = rowsWhere(here, layout.item, item);
    if (column === undefined || table.lines.length === 0) return [];
    const { startsMs, offsets, marks } = layout.item ? timesOf(table) : (sharedTimes ??= timesOf(table));
    const raw = readNumbers(table, [column.name], { allowMissing: true })[column.name];
    const skipped = startsMs.findIndex((ms, row) => Number.isNaN(ms) && !Number.isNaN(raw[row]));
    if (skipped >= 0) throw skippedTimeError(table, skipped, columnsOfLayout(time)[0].name, zone ?? '');

    const stepMinutes = commonestGapMinutes(startsMs);
    const unit =
      channel === 'pv'
        ? (options.pvUnit ?? pvUnitIn(table.source, column.label) ?? format.pvUnit)
        : (options.priceUnit ?? priceUnitIn(column.label));
    const factor =
      channel === 'pv'
        ? pvFactor(unit as PvUnit | undefined, (stepMinutes ?? 60) / 60)
        : priceFactor(unit as PriceUnit | undefined);
    const timeNames = columnsOfLayout(time).map(({ name }) => name);
    const what = [
      `"${column.name}"`,
      item && `where ${layout.item?.name} is ${item}`,
      location && `at ${location}`,
      unit && `in ${unit.replaceAll('-', ' ')}`,
    ];
    say(
      `${channel} is ${what.filter(Boolean).join(' ')}, read as ${format.name}; ${listed(timeNames)} gives each interval's ${marks}${format === GENERAL && zone !== undefined && !isTypicalYear && offsets.some(Number.isNaN) ? `, in ${zone}` : ''}.`,
    );
    const currency = channel === 'pv' ? undefined : foreignCurrencyIn(column.label);
    if (currency !== undefined)
      say(`Prices are in ${currency} and are not converted. Give the scenario's costs in the same currency.`);
    if (/fcst(da|ha|rt)|forecast/.test(simplified(item ?? column.name)))
      say(`${item ?? column.name} is a forecast, and not what the sun really gave.`);

    const values = factor === 1 ? raw : raw.map((value) => Number((value * factor).toPrecision(15)));
    return [
      {
        channel,
        location,
        source: table.source,
        lines: table.lines,
        startsMs,
        offsets,
        values,
        stepMinutes,
        marketZone,
        unit,
        isTypicalYear,
        capacityMw: capacityMwIn(read),
      },
    ];
  });
}

/** Reads all the sheets of one source: its energy prices, its service prices, or its sunshine. */
export async function readSource(
  sheets: AsyncIterable<readonly Sheet[]>,
  options: SourceOptions,
  say: Say,
): Promise<Part[]> {
  const locations = new Set<string>();
  const read: ReadSheet[] = [];
  for await (const ofFile of sheets) {
    const outlines = ofFile.map(outlineOf);
    if (outlines.every((outline) => outline === undefined))
      throw new InputError(`${ofFile[0].source}: found no table, with a header above rows of figures`);
    for (const [index, outline] of outlines.entries()) {
      if (outline === undefined) say(`${ofFile[index].source} has no table, and was left out.`);
      else read.push(await readSheet(outline, options, locations, say));
    }
  }
  const { source } = read[0].table;
  for (const [name] of options.where) {
    if (!read.some(({ outline }) => outline.columns.some(({ key }) => key === simplified(name))))
      say(`${source} has no column ${name}, so --where leaves it whole.`);
  }

  const chosen = locations.size === 0 ? [''] : chooseLocations(source, [...locations], options.location);
  const parts = read.flatMap((sheet) =>
    (sheet.layout.location ? chosen : chosen.slice(0, 1)).flatMap((location) =>
      partsOf(sheet, location, options, say),
    ),
  );
  if (parts.length === 0) throw new InputError(`${source} has no rows of ${options.channels.join(', ')}`);
  if (chosen.length > 1) say(`${listed(chosen)} are added up.`);
  return parts;
}
