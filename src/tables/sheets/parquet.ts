import {
  parquetMetadata,
  parquetReadObjects,
  parquetSchema,
  type FileMetaData,
  type SchemaElement,
} from 'hyparquet';
import { compressors } from 'hyparquet-compressors';
import { InputError, messageOf } from '../../core/validation/errors.js';
import { HEAD_ROWS, type Sheet, type SheetRow } from './sheet.js';
import type { UnzipAllowance } from './unzip-allowance.js';

const MAX_PARQUET_ROWS = 20_000_000;

/** pandas records a time column's zone in the file's metadata. */
function zoneIn({ key_value_metadata: notes = [] }: FileMetaData): string | undefined {
  const zone = /"timezone":\s*"([^"]+)"/.exec(notes.find(({ key }) => key === 'pandas')?.value ?? '')?.[1];
  return zone === undefined || zone === 'UTC' ? undefined : zone.replace(/^(?=[+-])/, 'UTC');
}

function parquetCellText(
  value: unknown,
  { logical_type: logical, converted_type: converted, type }: SchemaElement,
): string {
  if (value === null || value === undefined) return '';
  // A 32-bit 0.1 would otherwise gain nine digits of noise.
  if (typeof value === 'number' && type === 'FLOAT') return String(Number(value.toPrecision(7)));
  if (!(value instanceof Date)) return (value as string | number | bigint | boolean).toString();
  const isInstant =
    logical?.type === 'TIMESTAMP' ? logical.isAdjustedToUTC : converted?.startsWith('TIMESTAMP');
  return value.toISOString().slice(0, 19) + (isInstant === true ? 'Z' : '');
}

export async function parquetSheet(
  source: string,
  bytes: Uint8Array,
  allowance: UnzipAllowance,
): Promise<Sheet> {
  const damaged = (cause: unknown): never => {
    throw new InputError(`${source} is a damaged Parquet file (${messageOf(cause)})`);
  };
  const file = Uint8Array.from(bytes).buffer;
  const metadata = await Promise.resolve(file).then(parquetMetadata).catch(damaged);
  allowance.bytes -= metadata.row_groups.reduce((sum, group) => sum + Number(group.total_byte_size), 0);
  if (allowance.bytes < 0 || metadata.num_rows > MAX_PARQUET_ROWS) {
    throw new InputError(`${source} is past the limit on unzipped size, or that of ${MAX_PARQUET_ROWS} rows`);
  }
  const columns = parquetSchema(metadata).children.map(({ element }) => element);

  // The header counts as line 1, as it would in the same table saved as CSV.
  const visitRows = async (
    rowStart: number,
    rowEnd: number,
    visit: (row: SheetRow) => void,
  ): Promise<void> => {
    const records = await parquetReadObjects({ file, metadata, compressors, rowStart, rowEnd }).catch(
      damaged,
    );
    records.forEach((record, index) =>
      visit({
        cells: columns.map((column) => parquetCellText(record[column.name], column)),
        line: rowStart + index + 2,
      }),
    );
  };
  const head: SheetRow[] = [{ cells: columns.map(({ name }) => name), line: 1 }];
  await visitRows(0, Math.min(HEAD_ROWS, Number(metadata.num_rows)), (row) => head.push(row));

  return {
    source,
    head,
    zone: zoneIn(metadata),
    rowsAfter: async (line, visit) => {
      let start = 0;
      for (const group of metadata.row_groups)
        await visitRows(start, (start += Number(group.num_rows)), (row) => row.line > line && visit(row));
    },
  };
}
