import { isAscending } from '../../core/series/spacing.js';

/** Columns sorted by the one called `startsMs`. Most files are in order already, and arquero is slow to load. */
export async function inTimeOrder<
  Columns extends Readonly<Record<string, Float64Array>> & { readonly startsMs: Float64Array },
>(columns: Columns): Promise<Columns> {
  if (isAscending(columns.startsMs)) return columns;
  const sorted = (await import('arquero')).table(columns).orderby('startsMs');
  return Object.fromEntries(
    Object.keys(columns).map((name) => [name, sorted.array(name, Float64Array)]),
  ) as Columns;
}
