import { stepHoursOf, type Series } from '../series/series.js';
import { stretchesOf, type Stretch } from '../series/stretches.js';
import { MOST_SEEN_SHARE_OF_UNSEEN, seenRowsOf } from './seen-hours.js';
import type { TrainingPeriod } from './training-period.js';

const FEWEST_LEFTOVER_HOURS = 168;

/** The hours that training never saw. A few left over at the edge of a seen file say nothing, and are left out. */
export const unseenStretchesOf = (all: readonly Series[], trainedOn: readonly TrainingPeriod[]): Stretch[] =>
  stretchesOf(all, (series) => {
    const seen = seenRowsOf(series, trainedOn);
    const seenRows = seen.reduce((rows, each) => rows + each, 0);
    const isLeftover =
      seenRows > MOST_SEEN_SHARE_OF_UNSEEN * seen.length &&
      (seen.length - seenRows) * stepHoursOf(series) < FEWEST_LEFTOVER_HOURS;
    return isLeftover ? seen.fill(1) : seen;
  });
