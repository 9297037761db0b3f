import * as Effect from 'effect/Effect';
import { BLOCK_DAYS, countRealYears, meanOfWorst, resampleYears } from '../../core/bootstrap.js';
import { annualise } from '../../core/economics.js';
import { seededRandom } from '../../core/random.js';
import { lengthOf, stepHoursOf, stepsIn } from '../../core/series.js';
import { quantileOf } from '../../core/statistics.js';
import { joinCourses, type Course } from '../../effects/batch/course.js';
import type { SunstackError } from '../../effects/errors.js';
import type { Risk } from '../../report/analysis.js';
import type { Batcher } from '../batch.js';
import type { Result } from '../result.js';

/** Plays the policy through resampled years. Files at another step than the first are left out. */
export const riskOf = (
  batcher: Batcher,
  all: readonly (Course & { readonly name: string })[],
  { design, scenario, seed }: Result,
): Effect.Effect<Risk | undefined, SunstackError> =>
  Effect.gen(function* () {
    const [{ series }] = all;
    const courses = all.filter((each) => each.series.stepMinutes === series.stepMinutes);
    const allSeries = courses.map((each) => each.series);
    const years = resampleYears(allSeries, seededRandom(seed, 'risk'));
    if (years === undefined) return undefined;
    const { course, firstRows } = joinCourses(courses);
    const rows = Math.floor((BLOCK_DAYS * 24 * 60) / series.stepMinutes);
    const startOf = (block: { series: number; day: number }): number =>
      firstRows[block.series] +
      Math.min(stepsIn(series, 24 * block.day), lengthOf(courses[block.series].series) - rows);
    const paths = years.map((blocks) => ({ blocks: { rows, starts: Int32Array.from(blocks, startOf) } }));
    const steps = rows * years[0].length;
    const earned = yield* batcher.play(course, {
      steps,
      paths,
      lanes: paths.map((_, path) => ({ design, path })),
    });
    const netProfits = earned.map(
      ({ operating }) => annualise(design, scenario, operating, steps * stepHoursOf(series)).netProfit,
    );
    const drawnFrom = new Set(years.flat().map((block) => block.series));
    const drawn = courses.filter((_, index) => drawnFrom.has(index));
    const [p10, p50, p90] = [0.1, 0.5, 0.9].map((share) => quantileOf(netProfits, share));
    return {
      p10,
      p50,
      p90,
      worstFifth: meanOfWorst(netProfits, 0.2),
      netProfits: netProfits.map(Math.round),
      realYears: countRealYears(drawn.map((each) => each.series)),
      data: drawn.map(({ name }) => name),
    };
  });
