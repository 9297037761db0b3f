import * as Effect from 'effect/Effect';
import { byChannel, type Channel } from '../../core/series/series.js';
import { checkSolarNoon, formatHour } from '../../core/series/solar-noon.js';
import { commonestGapMinutes, gapsIn } from '../../core/series/spacing.js';
import { formatInstant, MS_PER_HOUR } from '../../core/series/time.js';
import type { SunstackError } from '../../core/validation/errors.js';
import { attemptAsync } from '../../effects/attempt.js';
import { badInput } from '../../effects/failures.js';
import { Files } from '../../effects/files/files.js';
import { MAX_DATA_BYTES } from '../../effects/files/read-data-file.js';
import { dataFileFrom } from '../../tables/data-file/data-file.js';
import { readDataRows } from '../../tables/data-file/data-rows.js';
import type { DataOptions } from '../shared/options/data-options.js';

export interface InspectOptions extends Omit<DataOptions, 'from' | 'to'> {
  readonly file: string;
  /** Degrees east. It lets a shift of the whole file by an hour be seen. */
  readonly longitude?: number;
}

export interface Inspection {
  readonly data: string;
  readonly synthetic: boolean;
  readonly rows: number;
  readonly hours: number;
  readonly from: string;
  readonly to: string;
  readonly stepMinutes: number;
  readonly gaps: readonly { readonly from: string; readonly hours: number }[];
  readonly ranges: Readonly<
    Record<Channel, { readonly min: number; readonly mean: number; readonly max: number }>
  >;
  readonly negativePriceHours: number;
  /** On the file's standard clock; absent with no sunshine. */
  readonly solarNoon?: string;
  /** Whether the other commands would take the file. If not, a warning says why. */
  readonly usable: boolean;
  readonly warnings: readonly string[];
}

const rangeOf = (values: Float64Array): Inspection['ranges'][Channel] => ({
  min: values.reduce((least, value) => Math.min(least, value)),
  mean: values.reduce((sum, value) => sum + value) / values.length,
  max: values.reduce((most, value) => Math.max(most, value)),
});

/** Describes a data file, even one with gaps or repeats that the other commands refuse. */
export const inspect = (options: InspectOptions): Effect.Effect<Inspection, SunstackError, Files> =>
  Effect.gen(function* () {
    const { file, longitude } = options;
    if (longitude !== undefined && !(Math.abs(longitude) <= 180))
      yield* badInput('--longitude must be from -180 to 180, in degrees east');
    const bytes = yield* (yield* Files).read(file, MAX_DATA_BYTES);
    const rows = yield* attemptAsync(() => readDataRows(file, bytes, options));
    const refusal = yield* Effect.option(
      Effect.flip(attemptAsync(() => Promise.resolve(dataFileFrom(rows, {})))),
    );

    const { startsMs, utcOffsetMinutes, channels } = rows;
    const stepMinutes = commonestGapMinutes(startsMs) ?? 60;
    const timeAt = (row: number, ms = startsMs[row]): string => formatInstant(ms, utcOffsetMinutes[row]);
    let row = 0;
    const gaps = gapsIn(startsMs, stepMinutes).map(({ startMs, endMs }) => {
      while (startsMs[row + 1] < startMs) row++;
      return { from: timeAt(row, startMs), hours: (endMs - startMs) / MS_PER_HOUR };
    });
    const { noonHour, warnings } = checkSolarNoon(
      { startsMs, utcOffsetMinutes, pv: channels.pv, stepMinutes },
      longitude,
    );
    return {
      data: file,
      synthetic: rows.synthetic,
      rows: startsMs.length,
      hours: (startsMs.length * stepMinutes) / 60,
      from: timeAt(0),
      to: timeAt(startsMs.length - 1),
      stepMinutes,
      gaps,
      ranges: byChannel((channel) => rangeOf(channels[channel])),
      negativePriceHours: (channels.energy.filter((price) => price < 0).length * stepMinutes) / 60,
      solarNoon: noonHour === undefined ? undefined : formatHour(noonHour),
      usable: refusal._tag === 'None',
      warnings: [
        ...(refusal._tag === 'Some' ? [`Other commands will refuse it. ${refusal.value.message}`] : []),
        ...warnings,
      ],
    };
  });
