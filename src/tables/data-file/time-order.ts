import { isAscending } from '../../core/series/spacing.js';

/** Sorts the columns by `startsMs`. arquero is slow to load, so it is loaded only for a file that is out of order. */
export async function inTimeOrder<
  Columns extends Readonly<Record<string, Float64Array>> & { readonly startsMs: Float64Array },
>(columns: Columns): Promise<Columns> {
  if (isAscending(columns.startsMs)) return columns;
  const sorted = (await import('arquero')).table(columns).orderby('startsMs');
  return Object.fromEntries(
    Object.keys(columns).map((name) => [name, sorted.array(name, Float64Array)]),
  ) as Columns;
}
