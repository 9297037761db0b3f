import type { Action } from '../../core/interval.js';
import { joinedRows, joinedValues, type Matrix } from '../../core/learning/ops.js';
import { byChannel, lengthOf, type Series } from '../../core/series.js';

/** A learned policy's context for each row. */
export interface Contexts extends Matrix {
  /** The export limit that the policy was trained on, to which designs are scaled for it. */
  readonly trainedExportMw: number;
}

/** A series with what a policy makes of it, worked out once for all the plants that play it. */
export interface Course {
  readonly series: Series;
  readonly pvForecasts: Float32Array | Float64Array;
  /** A learned policy has a context for each row, and a constant one has its action. */
  readonly guide: Contexts | Action;
  /** A learned policy's forecast of all five channels. */
  readonly forecast?: Float32Array;
}

/** Courses of one policy and step, end to end, for paths that jump between them. Its timestamps mean nothing. */
export function joinCourses(courses: readonly Course[]): { course: Course; firstRows: number[] } {
  const [first] = courses;
  if (courses.length === 1) return { course: first, firstRows: [0] };
  const joined = (valuesOf: (course: Course) => ArrayLike<number>): Float64Array =>
    joinedValues(Float64Array, courses.map(valuesOf));
  let rows = 0;
  return {
    firstRows: courses.map(({ series }) => (rows += lengthOf(series)) - lengthOf(series)),
    course: {
      series: { ...first.series, ...byChannel((channel) => joined(({ series }) => series[channel])) },
      pvForecasts: joined(({ pvForecasts }) => pvForecasts),
      guide:
        'values' in first.guide
          ? { ...first.guide, ...joinedRows(courses.map(({ guide }) => guide as Matrix)) }
          : first.guide,
    },
  };
}
