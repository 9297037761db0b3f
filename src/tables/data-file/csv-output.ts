import { CHANNELS, lengthOf, localMs, timestampAt, type Series } from '../../core/series/series.js';
import { MS_PER_DAY } from '../../core/series/time.js';
import { CHANNEL_COLUMNS, SYNTHETIC_MARK } from './data-rows.js';

const ROWS_PER_PIECE = 4096;

export interface CsvOptions {
  readonly synthetic: boolean;
  readonly format: (value: number) => string;
  /** Columns to follow the data's own. */
  readonly extras?: Readonly<Record<string, Float64Array>>;
}

const DATE_LENGTH = 'yyyy-mm-dd'.length;

/** As `timestampAt`, but each date and each time of day is spelled only once. */
function timestampsOf(series: Series): (row: number) => string {
  const [dates, times] = [new Map<number, string>(), new Map<number, string>()];
  return (row) => {
    const clockMs = localMs(series, row);
    const day = Math.floor(clockMs / MS_PER_DAY);
    const time = Math.floor((clockMs - day * MS_PER_DAY) / 1000) + series.utcOffsetMinutes[row] * 86_400;
    if (!dates.has(day) || !times.has(time)) {
      const timestamp = timestampAt(series, row);
      dates.set(day, timestamp.slice(0, DATE_LENGTH));
      times.set(time, timestamp.slice(DATE_LENGTH));
    }
    return `${dates.get(day)}${times.get(time)}`;
  };
}

/** A data file, in pieces. It holds only times and numbers, so nothing needs quoting. */
export function* seriesAsCsv(
  series: Series,
  { synthetic, format, extras = {} }: CsvOptions,
): Generator<string> {
  const names = [...CHANNELS.map((channel) => CHANNEL_COLUMNS[channel]), ...Object.keys(extras)];
  const columns = [...CHANNELS.map((channel) => series[channel]), ...Object.values(extras)];
  const ending = (mark: string): string => (synthetic ? `,${mark}\n` : '\n');
  const timestampOf = timestampsOf(series);
  let piece = `timestamp,${names.join()}${ending(SYNTHETIC_MARK.column)}`;
  for (let row = 0; row < lengthOf(series); row++) {
    piece += timestampOf(row);
    for (const values of columns) piece += `,${format(values[row])}`;
    piece += ending(SYNTHETIC_MARK.value);
    if ((row + 1) % ROWS_PER_PIECE > 0) continue;
    yield piece;
    piece = '';
  }
  yield piece;
}

/**
 * Where a spreadsheet could see a formula start. One that splits lines at semicolons or tabs pays no heed to quotes
 * that open in the middle of its cell, so for it a cell starts after each of those, and after a line break.
 */
const FORMULA_START = /(?<=^|[;\t\r\n])(?=[ "]*[=+\-@])|^(?=[\t\r])/g;

/** An apostrophe makes a spreadsheet take what follows as text. */
const asText = (value: unknown): unknown =>
  typeof value === 'string' ? value.replace(FORMULA_START, "'") : value;

export async function recordsAsCsv(records: readonly Readonly<Record<string, unknown>>[]): Promise<string> {
  const { default: papa } = await import('papaparse');
  const names = Object.keys(records[0]);
  const rows = [names, ...records.map((record) => names.map((name) => record[name]))];
  const quotes = (value: unknown): boolean => typeof value === 'string' && /[^\p{L}\p{N}._-]/u.test(value);
  return `${papa.unparse(
    rows.map((row) => row.map(asText)),
    { quotes, newline: '\n' },
  )}\n`;
}
