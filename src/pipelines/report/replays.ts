import * as Effect from 'effect/Effect';
import type { Tile } from '../../core/lockstep.js';
import type { Stretch } from '../../core/stretches.js';
import { joinCourses, type Course } from '../../effects/batch/course.js';
import type { SunstackError } from '../../effects/errors.js';
import type { Batcher } from '../batch.js';

/**
 * Each lane's operating revenue over all the stretches. `coursesOf` gives versions of one file, which share a pass,
 * and a lane's path names the version that it plays.
 */
export const revenuesOver = (
  batcher: Batcher,
  stretches: readonly Stretch[],
  coursesOf: (file: number) => Effect.Effect<readonly Course[], SunstackError>,
  lanes: Tile['lanes'],
): Effect.Effect<number[], SunstackError> =>
  Effect.reduce(
    stretches,
    lanes.map(() => 0),
    (sums, { series, start, end }) =>
      Effect.gen(function* () {
        const { course, firstRows } = joinCourses(yield* coursesOf(series));
        const steps = end - start;
        // Lanes on one plain path share each row of context, which is faster.
        const paths = firstRows.map((row) =>
          firstRows.length === 1 && start === 0
            ? {}
            : { blocks: { rows: steps, starts: Int32Array.of(row + start) } },
        );
        const earned = yield* batcher.play(course, { steps, paths, lanes });
        return sums.map((usd, lane) => usd + earned[lane].operating);
      }),
  );
