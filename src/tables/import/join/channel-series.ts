import { MS_PER_MINUTE } from '../../../core/series/time.js';
import type { ImportChannel } from '../import-channels.js';

/** One channel at one location, from all files. Its times are sorted and distinct, and may have gaps. */
export interface ChannelSeries {
  readonly channel: ImportChannel;
  readonly source: string;
  readonly stepMinutes: number;
  readonly startsMs: Float64Array;
  readonly values: Float64Array;
}

/** The end is excluded. */
export interface TimeSpan {
  readonly startMs: number;
  readonly endMs: number;
}

export const spanOf = ({ startsMs, stepMinutes }: ChannelSeries): TimeSpan => ({
  startMs: startsMs[0],
  endMs: startsMs[startsMs.length - 1] + stepMinutes * MS_PER_MINUTE,
});
