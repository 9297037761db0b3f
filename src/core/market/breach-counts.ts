import type { Breach, LawName } from './laws.js';

/** The number of intervals that break each law. Laws that hold throughout are left out. */
export type BreachCounts = Readonly<Partial<Record<LawName, number>>>;

/** The counts after one more interval, which has these breaches. */
export const withBreaches = (counts: BreachCounts, breaches: readonly Breach[]): BreachCounts => ({
  ...counts,
  ...Object.fromEntries(breaches.map(({ law }) => [law, (counts[law] ?? 0) + 1])),
});
