/**
 * Where a spreadsheet could see a formula start. One that splits lines at semicolons or tabs ignores our quotes,
 * so a cell may also start after either of those, or after a line break.
 */
const FORMULA_START = /(?<=^|[;\t\r\n])(?=[ "]*[=+\-@])|^(?=[\t\r])/g;

/** An apostrophe makes a spreadsheet take what follows as text. */
const escapeFormulas = (value: unknown): unknown =>
  typeof value === 'string' ? value.replace(FORMULA_START, "'") : value;

export async function recordsAsCsv(records: readonly Readonly<Record<string, unknown>>[]): Promise<string> {
  const { default: papa } = await import('papaparse');
  const names = Object.keys(records[0]);
  const rows = [names, ...records.map((record) => names.map((name) => record[name]))];
  const quotes = (value: unknown): boolean => typeof value === 'string' && /[^\p{L}\p{N}._-]/u.test(value);
  return `${papa.unparse(
    rows.map((row) => row.map(escapeFormulas)),
    { quotes, newline: '\n' },
  )}\n`;
}
