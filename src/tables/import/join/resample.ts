import { op, table } from 'arquero';
import { MS_PER_MINUTE } from '../../../core/series/time.js';
import { InputError } from '../../../core/validation/errors.js';
import type { ChannelSeries, TimeSpan } from './channel-series.js';

/** The mean of each run of `count` values. */
export function meansOfRuns(values: Float64Array, count: number): Float64Array {
  const interval = values.map((_, index) => Math.floor(index / count));
  return table({ interval, value: values })
    .groupby('interval')
    .rollup({ value: op.mean('value') })
    .orderby('interval')
    .array('value', Float64Array) as Float64Array;
}

/** Averages finer values, and repeats coarser ones for each step within them. `values` come from `valuesWithin`. */
export function resampled(
  series: ChannelSeries,
  values: Float64Array,
  span: TimeSpan,
  stepMinutes: number,
): Float64Array {
  const [fromMs, toMs] = [series.stepMinutes * MS_PER_MINUTE, stepMinutes * MS_PER_MINUTE];
  const leadMs = (((span.startMs - series.startsMs[0]) % fromMs) + fromMs) % fromMs;
  if (Math.max(fromMs, toMs) % Math.min(fromMs, toMs) !== 0 || leadMs % Math.min(fromMs, toMs) !== 0) {
    throw new InputError(
      `${series.source}: its ${series.stepMinutes}-minute intervals do not line up with the ${stepMinutes}-minute ones of the result. Check --step and --timezone.`,
    );
  }
  if (fromMs === toMs) return values;
  if (fromMs < toMs) return meansOfRuns(values, toMs / fromMs);
  // Indexing is faster than arquero's `unroll` (bench/arquero.js).
  return Float64Array.from(
    { length: (span.endMs - span.startMs) / toMs },
    (_, index) => values[Math.floor((leadMs + index * toMs) / fromMs)],
  );
}
