/** A name without case, spaces or punctuation, so that "Reg Up" matches `reg_up`. */
export const nameKey = (name: string): string => name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');

export const quoted = (cell: string): string =>
  JSON.stringify(cell.length > 60 ? `${cell.slice(0, 60)}…` : cell);

const MOST_LISTED = 30;

export const quotedList = (names: readonly string[]): string =>
  names.slice(0, MOST_LISTED).map(quoted).join(', ') +
  (names.length > MOST_LISTED ? ` and ${names.length - MOST_LISTED} more` : '');
