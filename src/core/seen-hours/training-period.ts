import { instantMs, lengthOf, timestampAt, type Series, type SourcedSeries } from '../series/series.js';
import { MS_PER_DAY } from '../series/time.js';

/** The hours that a policy learned from, with enough of their prices to know them again in another file. */
export interface TrainingPeriod {
  readonly data: string;
  readonly sha256: string;
  readonly synthetic: boolean;
  /** The starts of the first and last intervals. */
  readonly from: string;
  readonly to: string;
  readonly stepMinutes: number;
  /** Mean PV and energy price for each whole UTC day, keyed by days since 1970. */
  readonly dailyMeans: Readonly<Record<number, readonly [number, number]>>;
}

export function dailyMeansOf(series: Series): Record<number, [number, number]> {
  const sums = new Map<number, { pv: number; energy: number; rows: number }>();
  const endMs = instantMs(series, lengthOf(series));
  for (let row = 0; row < lengthOf(series); row++) {
    const day = Math.floor(instantMs(series, row) / MS_PER_DAY);
    if (day * MS_PER_DAY < series.startMs || (day + 1) * MS_PER_DAY > endMs) continue;
    const { pv, energy, rows } = sums.get(day) ?? { pv: 0, energy: 0, rows: 0 };
    sums.set(day, { pv: pv + series.pv[row], energy: energy + series.energy[row], rows: rows + 1 });
  }
  return Object.fromEntries(
    [...sums].map(([day, { pv, energy, rows }]) => [
      day,
      [Number((pv / rows).toFixed(5)), Number((energy / rows).toFixed(3))],
    ]),
  );
}

export const trainingPeriodOf = (file: SourcedSeries): TrainingPeriod => ({
  data: file.name,
  sha256: file.sha256,
  synthetic: file.synthetic,
  from: timestampAt(file.series, 0),
  to: timestampAt(file.series, lengthOf(file.series) - 1),
  stepMinutes: file.series.stepMinutes,
  dailyMeans: dailyMeansOf(file.series),
});
