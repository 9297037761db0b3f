import { InputError } from '../../core/validation/errors.js';
import type { Allowance } from './archive.js';
import { delimitedSheet } from './delimited.js';
import type { Sheet } from './sheet.js';
import { decodeText } from './text.js';

const MAX_DEPTH = 3;

const startsWith = (bytes: Uint8Array, ...magic: readonly number[]): boolean =>
  magic.every((byte, index) => bytes[index] === byte);

export const isZip = (bytes: Uint8Array): boolean =>
  startsWith(bytes, 0x50, 0x4b, 3, 4) || startsWith(bytes, 0x50, 0x4b, 5, 6);

/** Every table in a file, told by its content and not its name. The readers of rarer kinds load only when needed. */
export async function openSheets(
  source: string,
  bytes: Uint8Array,
  left?: Allowance,
  depth = 0,
): Promise<Sheet[]> {
  if (depth > MAX_DEPTH) throw new InputError(`${source} is an archive within more than ${MAX_DEPTH} others`);
  if (startsWith(bytes, 0xd0, 0xcf, 0x11, 0xe0))
    throw new InputError(
      `${source} is an old .xls workbook, or one with a password. Save it as .xlsx or CSV.`,
    );

  const isParquet = startsWith(bytes, 0x50, 0x41, 0x52, 0x31, 0x15);
  if (!isZip(bytes) && !isParquet && !startsWith(bytes, 0x1f, 0x8b)) {
    const text = decodeText(source, bytes);
    if (!/^\s*<[?!a-z]/i.test(text.slice(0, 1000))) return [delimitedSheet(source, text)];
    const { sheet, error } = (await import('./oasis-xml.js')).readOasisXml(source, text);
    if (error !== undefined)
      throw new InputError(`${source} holds no data, only OASIS error ${error.code}: ${error.description}`);
    return [sheet];
  }

  const { gunzip, newAllowance, unzip } = await import('./archive.js');
  const allowance = left ?? newAllowance();
  if (isParquet) return [await (await import('./parquet.js')).parquetSheet(source, bytes, allowance)];
  if (!isZip(bytes)) return openSheets(source, gunzip(source, bytes, allowance), allowance, depth + 1);

  const members = unzip(source, bytes, allowance);
  if ('xl/workbook.xml' in members) return (await import('./workbook.js')).workbookSheets(source, members);
  if ('content.xml' in members)
    throw new InputError(`${source} is an OpenDocument file. Save it as .xlsx or CSV.`);
  const sheets: Sheet[] = [];
  for (const [name, member] of Object.entries(members)) {
    if (!/\.(pdf|docx?|md|png)$|(^|\/)readme[^/]*$/i.test(name))
      sheets.push(...(await openSheets(`${source} (${name})`, member, allowance, depth + 1)));
  }
  if (sheets.length === 0) throw new InputError(`${source} is an archive with no table in it`);
  return sheets;
}
