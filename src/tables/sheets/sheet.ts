export const HEAD_ROWS = 120;

export interface Row {
  readonly cells: readonly string[];
  /** Where the row starts in its file, from 1. */
  readonly line: number;
}

/** One table of any kind of file, with every cell as text. */
export interface Sheet {
  /** The file, and the sheet or archive member within it. */
  readonly source: string;
  /** The first rows, titles and all. */
  readonly head: readonly Row[];
  /** Visits every row after the one that starts on `line`. */
  readonly rowsAfter: (line: number, visit: (row: Row) => void) => void | Promise<void>;
  /** For delimited text. */
  readonly delimiter?: string;
  /** A zone that the file itself declares for its times. */
  readonly zone?: string;
}

export const sheetOfRows = (source: string, rows: readonly Row[]): Sheet => ({
  source,
  head: rows.slice(0, HEAD_ROWS),
  rowsAfter: (line, visit) => rows.forEach((row) => row.line > line && visit(row)),
});

/** Letter case, spaces and punctuation do not tell names apart: "Reg Up" is `reg_up`. */
export const simplified = (name: string): string => name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');

export const isBlank = ({ cells }: Row): boolean => cells.every((cell) => cell.trim() === '');

export const quoted = (cell: string): string =>
  JSON.stringify(cell.length > 60 ? `${cell.slice(0, 60)}…` : cell);

const MOST_LISTED = 30;

export const listed = (names: readonly string[]): string =>
  names.slice(0, MOST_LISTED).map(quoted).join(', ') +
  (names.length > MOST_LISTED ? ` and ${names.length - MOST_LISTED} more` : '');
