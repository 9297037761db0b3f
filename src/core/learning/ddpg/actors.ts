// An actor plays episodes to fill the replay buffer. There is one for all the data, or one for each calendar month.
import { sumOver } from '../../math/lists.js';
import { monthsIn } from '../../series/months.js';
import { byChannel, lengthOf, sliceSeries } from '../../series/series.js';
import { referenceDesignOf, type TrainingProblem } from '../problem.js';
import type { WeightLayout } from '../training/kept-weights.js';
import type { TrainingSeries } from '../training/training-series.js';
import type { ActorData, ActorRequest, Episode } from './episode.js';

export interface ActorAssignment {
  /** From 0 to 11. Absent for an actor that plays all the data. */
  readonly month?: number;
  readonly actorData: ActorData;
}

/** Starts the actors, perhaps on threads. The function that it gives takes a request for each of them. */
export type StartActors = (
  assignments: readonly ActorAssignment[],
) => (requests: readonly ActorRequest[]) => Promise<Episode[][]>;

/** Copies of the rows: a view would carry its whole series to a thread. */
function stretchOf(
  { series, context }: TrainingSeries,
  start: number,
  end: number,
  rowsBefore: number,
): ActorData['stretches'][number] {
  const part = sliceSeries(series, start, end);
  return {
    series: {
      ...part,
      utcOffsetMinutes: part.utcOffsetMinutes.slice(),
      ...byChannel((channel) => part[channel].slice()),
    },
    context: {
      ...context,
      rows: end - start,
      values: context.values.slice(start * context.columns, end * context.columns),
    },
    firstRow: rowsBefore + start,
  };
}

export function assignActors(
  problem: TrainingProblem,
  copies: readonly TrainingSeries[],
  layout: WeightLayout,
): ActorAssignment[] {
  const { monthlyActors, centreRewards } = problem.settings.ddpg;
  const stretches = copies.flatMap((copy, index) => {
    const rowsBefore = sumOver(copies.slice(0, index), ({ series }) => lengthOf(series));
    const runs = monthlyActors
      ? monthsIn(copy.series)
      : [{ month: undefined, start: 0, end: lengthOf(copy.series) }];
    return runs.map(({ month, start, end }) => ({ month, stretch: stretchOf(copy, start, end, rowsBefore) }));
  });
  return [...new Set(stretches.map(({ month }) => month))].map((month) => ({
    month,
    actorData: {
      scenario: problem.scenario,
      referenceDesign: referenceDesignOf(problem),
      centreRewards,
      layout,
      stretches: stretches.filter((each) => each.month === month).map(({ stretch }) => stretch),
    },
  }));
}
