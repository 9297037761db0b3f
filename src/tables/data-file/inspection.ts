import { byChannel, type Channel } from '../../core/series/series.js';
import { checkSolarNoon, formatHour } from '../../core/series/solar-noon.js';
import { commonestGapMinutes, gapsIn } from '../../core/series/spacing.js';
import { formatInstant, MS_PER_HOUR } from '../../core/series/time.js';
import type { DataRows } from './data-rows.js';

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

const minMeanMaxOf = (values: Float64Array): Inspection['ranges'][Channel] => ({
  min: values.reduce((least, value) => Math.min(least, value)),
  mean: values.reduce((sum, value) => sum + value) / values.length,
  max: values.reduce((most, value) => Math.max(most, value)),
});

/** `refusal` is the reason that the other commands would give for not taking the rows. */
export function inspectionOf(
  rows: DataRows,
  refusal: string | undefined,
  longitudeDegrees: number | undefined,
): Inspection {
  const { startsMs, utcOffsetMinutes, channels } = rows;
  const stepMinutes = commonestGapMinutes(startsMs) ?? 60;
  const timeAt = (row: number, ms = startsMs[row]): string => formatInstant(ms, utcOffsetMinutes[row]);
  let rowBeforeGap = 0;
  const gaps = gapsIn(startsMs, stepMinutes).map(({ startMs, endMs }) => {
    while (startsMs[rowBeforeGap + 1] < startMs) rowBeforeGap++;
    return { from: timeAt(rowBeforeGap, startMs), hours: (endMs - startMs) / MS_PER_HOUR };
  });
  const { noonHour, warnings } = checkSolarNoon(
    { startsMs, utcOffsetMinutes, pv: channels.pv, stepMinutes },
    longitudeDegrees,
  );
  return {
    data: rows.path,
    synthetic: rows.synthetic,
    rows: startsMs.length,
    hours: (startsMs.length * stepMinutes) / 60,
    from: timeAt(0),
    to: timeAt(startsMs.length - 1),
    stepMinutes,
    gaps,
    ranges: byChannel((channel) => minMeanMaxOf(channels[channel])),
    negativePriceHours: (channels.energy.filter((price) => price < 0).length * stepMinutes) / 60,
    solarNoon: noonHour === undefined ? undefined : formatHour(noonHour),
    usable: refusal === undefined,
    warnings: refusal === undefined ? warnings : [`Other commands will refuse it. ${refusal}`, ...warnings],
  };
}
