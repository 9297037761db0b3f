export const seedCount = (seeds: readonly number[]): string =>
  seeds.length === 1 ? '1 seed' : `median and range over ${seeds.length} seeds`;
