const MAX_SHOWN_LENGTH = 60;

export const shortened = (text: string, maxLength = MAX_SHOWN_LENGTH): string =>
  text.length > maxLength ? `${text.slice(0, maxLength)}…` : text;

/** A value from outside, for a message. It does not look inside one, which may be huge, deep or circular. */
export function shown(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(shortened(value));
  if (typeof value === 'function') return 'a function';
  if (typeof value === 'bigint') return 'a BigInt';
  if (typeof value === 'object' && value !== null) return Array.isArray(value) ? 'a list' : 'an object';
  return String(value);
}
