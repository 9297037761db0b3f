const DECIMAL = /^\s*[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?\s*$/i;

/** Stricter than `Number`, which reads "" as 0 and "0x10" as 16. NaN when it is not a number. */
export const parseDecimal = (text: string): number => (DECIMAL.test(text) ? Number(text) : NaN);
