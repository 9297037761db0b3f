import { MS_PER_MINUTE } from '../../core/series/time.js';
import type { Span, Track } from './tracks.js';

/** A track over the whole of a span, with 0 wherever it had no value; and how many hours that was. */
export function zeroWhereAbsent(track: Track, span: Span): { track: Track; absentHours: number } {
  const stepMs = track.stepMinutes * MS_PER_MINUTE;
  const known = new Map(Array.from(track.startsMs, (ms, row) => [ms, track.values[row]]));
  const firstMs = track.startsMs[0] + Math.floor((span.startMs - track.startsMs[0]) / stepMs) * stepMs;
  const startsMs = Float64Array.from(
    { length: Math.ceil((span.endMs - firstMs) / stepMs) },
    (_, row) => firstMs + row * stepMs,
  );
  return {
    track: { ...track, startsMs, values: startsMs.map((ms) => known.get(ms) ?? 0) },
    absentHours: (startsMs.filter((ms) => !known.has(ms)).length * track.stepMinutes) / 60,
  };
}
