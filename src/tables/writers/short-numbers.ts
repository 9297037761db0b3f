const MAX_CACHED_NUMBERS = 200_000;

/**
 * Writes numbers to 12 significant digits, which drops the rounding error of sums and averages. The texts are
 * cached, since printing a number is slow and prices repeat.
 */
export function shortNumberWriter(): (value: number) => string {
  const cache = new Map<number, string>();
  return (value) => {
    const cached = cache.get(value);
    if (cached !== undefined) return cached;
    const plain = String(value);
    const text = plain.length <= 13 ? plain : String(Number(value.toPrecision(12)));
    if (cache.size < MAX_CACHED_NUMBERS) cache.set(value, text);
    return text;
  };
}
