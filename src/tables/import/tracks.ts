import { op, table, type ColumnTable } from 'arquero';
import type { Channel } from '../../core/series/series.js';
import { gapsIn, isAscending, type Gap } from '../../core/series/spacing.js';
import { formatInstant, MS_PER_HOUR, MS_PER_MINUTE } from '../../core/series/time.js';
import { InputError } from '../../core/validation/errors.js';
import type { OffsetAt } from '../cells/zones.js';
import type { Part } from './source.js';

/** One channel at one location: starts in order, each once, all with a value. */
export interface Track {
  readonly channel: Channel;
  readonly source: string;
  readonly stepMinutes: number;
  readonly startsMs: Float64Array;
  readonly values: Float64Array;
}

export interface Span {
  readonly startMs: number;
  readonly endMs: number;
}

export const spanOf = ({ startsMs, stepMinutes }: Track): Span => ({
  startMs: startsMs[0],
  endMs: startsMs[startsMs.length - 1] + stepMinutes * MS_PER_MINUTE,
});

export const timeOn = (offsetAt: OffsetAt, ms: number): string => formatInstant(ms, offsetAt(ms));

const greatestCommonDivisor = (a: number, b: number): number =>
  b === 0 ? a : greatestCommonDivisor(b, a % b);

const numbersIn = (data: ColumnTable, name: string): Float64Array =>
  data.array(name, Float64Array) as Float64Array;

/** Nineteen years of one-minute values. */
const MOST_SOURCE_STEPS = 10_000_000;

/** Merges the parts of one series. Files may overlap where they agree, and may have different steps. */
export function trackOf(
  parts: readonly Part[],
  isWanted: (instantMs: number) => boolean,
  offsetAt: OffsetAt,
): Track | undefined {
  const [{ channel, source }] = parts;
  const steps = parts.flatMap(({ stepMinutes }) => stepMinutes ?? []);
  if (steps.some((step) => !Number.isInteger(step) || step > 60)) {
    throw new InputError(
      `${source}: rows are ${Math.max(...steps)} minutes apart, and the step must be a whole number of minutes up to 60`,
    );
  }
  const stepMinutes = steps.length === 0 ? 60 : steps.reduce(greatestCommonDivisor);

  const stepsIn = (part: Part): number => (part.stepMinutes ?? stepMinutes) / stepMinutes;
  const most = parts.reduce((count, part) => count + part.values.length * stepsIn(part), 0);
  if (most > MOST_SOURCE_STEPS)
    throw new InputError(
      `${source}: ${channel} has ${most} steps of ${stepMinutes} minutes, and the limit is ${MOST_SOURCE_STEPS}`,
    );
  const held = {
    startsMs: new Float64Array(most),
    values: new Float64Array(most),
    parts: new Uint32Array(most),
    rows: new Uint32Array(most),
  };
  let count = 0;
  parts.forEach((part, index) => {
    for (let row = 0; row < part.values.length; row++) {
      if (Number.isNaN(part.values[row]) || !isWanted(part.startsMs[row])) continue;
      for (let step = 0; step < stepsIn(part); step++, count++) {
        held.startsMs[count] = part.startsMs[row] + step * stepMinutes * MS_PER_MINUTE;
        held.values[count] = part.values[row];
        held.parts[count] = index;
        held.rows[count] = row;
      }
    }
  });
  if (count === 0) return undefined;

  const kept = table(
    Object.fromEntries(Object.entries(held).map(([name, column]) => [name, column.subarray(0, count)])),
  );
  const sorted = isAscending(held.startsMs.subarray(0, count)) ? kept : kept.orderby('startsMs').reify();
  const [startsMs, values] = ['startsMs', 'values'].map((name) => sorted.column(name) as Float64Array);
  const placeOf = (at: number): string => {
    const part = parts[sorted.get('parts', at) as number];
    return `${part.source}, line ${part.lines[sorted.get('rows', at) as number]}`;
  };
  const isRepeat = (at: number): boolean => startsMs[at] === startsMs[at - 1];
  const clash = values.findIndex((value, at) => isRepeat(at) && value !== values[at - 1]);
  if (clash >= 0) {
    throw new InputError(
      `${channel} has two values for ${timeOn(offsetAt, startsMs[clash])}: ${values[clash - 1]} (${placeOf(clash - 1)}) and ${values[clash]} (${placeOf(clash)}). ` +
        'If a column tells the rows apart, use --location-column or --where COLUMN=VALUE. If the clocks went back, check --timezone.',
    );
  }
  const stray = startsMs.findIndex((ms) => (ms - startsMs[0]) % (stepMinutes * MS_PER_MINUTE) !== 0);
  if (stray >= 0)
    throw new InputError(
      `${placeOf(stray)}: ${timeOn(offsetAt, startsMs[stray])} is off the ${stepMinutes}-minute step of the rows before it`,
    );
  const once = (column: Float64Array): Float64Array =>
    startsMs.some((_, at) => isRepeat(at)) ? column.filter((_, at) => !isRepeat(at)) : column;
  return { channel, source, stepMinutes, startsMs: once(startsMs), values: once(values) };
}

export interface FilledValue {
  readonly channel: Channel;
  readonly timestamp: string;
  readonly value: number;
}

const GAPS_LISTED = 5;

function gapError(track: Track, gaps: readonly Gap[], advice: string, offsetAt: OffsetAt): InputError {
  const described = gaps
    .slice(0, GAPS_LISTED)
    .map(
      ({ startMs, endMs }) =>
        `${Number(((endMs - startMs) / MS_PER_HOUR).toFixed(2))} h from ${timeOn(offsetAt, startMs)} up to ${timeOn(offsetAt, endMs)}`,
    );
  const more = gaps.length > GAPS_LISTED ? `; and ${gaps.length - GAPS_LISTED} more` : '';
  return new InputError(
    `${track.source}: ${track.channel} has ${gaps.length === 1 ? 'a gap' : `${gaps.length} gaps`}: ${described.join('; ')}${more}. ${advice}`,
  );
}

/** The longest gaps to mend: as the user asked, where 0 is none, and in any case. */
export interface Mending {
  readonly fillHours: number;
  readonly unaskedHours: number;
}

/** The track's values over a span, one for each of its steps. Short gaps become straight lines. */
export function valuesOver(
  track: Track,
  span: Span,
  { fillHours, unaskedHours }: Mending,
  offsetAt: OffsetAt,
  onFill: (filled: FilledValue) => void,
): Float64Array {
  const { startsMs, values, channel } = track;
  const stepMs = track.stepMinutes * MS_PER_MINUTE;
  const gaps = gapsIn(startsMs, track.stepMinutes).filter(
    ({ startMs, endMs }) => endMs > span.startMs && startMs < span.endMs,
  );
  const tooLong = gaps.filter(
    ({ startMs, endMs }) => endMs - startMs > Math.max(fillHours, unaskedHours) * MS_PER_HOUR,
  );
  if (tooLong.length > 0) {
    const advice =
      fillHours === 0
        ? 'Add --fill to mend short gaps, or'
        : `--fill mends up to ${fillHours} h. Raise --max-fill-hours, or`;
    throw gapError(track, tooLong, `${advice} choose whole days with --from and --to.`, offsetAt);
  }

  const firstMs = startsMs[0] + Math.floor((span.startMs - startsMs[0]) / stepMs) * stepMs;
  let at = 0;
  return new Float64Array(Math.ceil((span.endMs - firstMs) / stepMs)).map((_, index) => {
    const ms = firstMs + index * stepMs;
    while (startsMs[at + 1] <= ms) at++;
    if (startsMs[at] === ms) return values[at];
    const value =
      values[at] + ((values[at + 1] - values[at]) * (ms - startsMs[at])) / (startsMs[at + 1] - startsMs[at]);
    onFill({ channel, timestamp: timeOn(offsetAt, ms), value });
    return value;
  });
}

/** Finer values are averaged, and coarser ones hold for each step within them. `values` come from `valuesOver`. */
export function resampled(track: Track, values: Float64Array, span: Span, stepMinutes: number): Float64Array {
  const [from, to] = [track.stepMinutes * MS_PER_MINUTE, stepMinutes * MS_PER_MINUTE];
  const leadMs = (((span.startMs - track.startsMs[0]) % from) + from) % from;
  if (Math.max(from, to) % Math.min(from, to) !== 0 || leadMs % Math.min(from, to) !== 0) {
    throw new InputError(
      `${track.source}: its ${track.stepMinutes}-minute intervals do not line up with the ${stepMinutes}-minute ones of the result. Check --step and --timezone.`,
    );
  }
  if (from === to) return values;
  if (from > to)
    return Float64Array.from(
      { length: (span.endMs - span.startMs) / to },
      (_, index) => values[Math.floor((leadMs + index * to) / from)],
    );
  const interval = values.map((_, index) => Math.floor((index * from) / to));
  return numbersIn(
    table({ interval, value: values })
      .groupby('interval')
      .rollup({ value: op.mean('value') })
      .orderby('interval'),
    'value',
  );
}
