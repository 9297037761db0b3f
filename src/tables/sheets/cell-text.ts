/** A name without case, spaces or punctuation, so that "Reg Up" matches `reg_up`. */
export function nameKey(name: string): string {
  const lower = name.toLowerCase();
  // The pattern for all of Unicode is slow to compile, and few files need it.
  return /[^ -~]/.test(lower) ? lower.replace(/[^\p{L}\p{N}]/gu, '') : lower.replace(/[^a-z\d]/g, '');
}

export const quoted = (cell: string): string =>
  JSON.stringify(cell.length > 60 ? `${cell.slice(0, 60)}…` : cell);

const MOST_LISTED = 30;

export const quotedList = (names: readonly string[]): string =>
  names.slice(0, MOST_LISTED).map(quoted).join(', ') +
  (names.length > MOST_LISTED ? ` and ${names.length - MOST_LISTED} more` : '');
