export const range = (count: number, start = 0): number[] =>
  Array.from({ length: count }, (_, index) => start + index);

export const repeat = (value: number, count: number): number[] => new Array<number>(count).fill(value);

export const sumOver = <T>(items: readonly T[], amountOf: (item: T) => number): number =>
  items.reduce((sum, item) => sum + amountOf(item), 0);

export function joinedValues<Values extends Float32Array | Float64Array>(
  Kind: new (length: number) => Values,
  parts: readonly ArrayLike<number>[],
): Values {
  const values = new Kind(parts.reduce((size, { length }) => size + length, 0));
  parts.reduce((at, part) => (values.set(part, at), at + part.length), 0);
  return values;
}
