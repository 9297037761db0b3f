import type { ChartAxis } from '../html/chart-spec.js';
import { whole } from '../../core/results/figures.js';
import type { TradingDay } from './telling-day.js';

/** Prices up to this are drawn on an even scale. A spike beyond it would flatten the rest of the day. */
const MOST_EVEN_USD_PER_MWH = 200;
const HOURS_BETWEEN_TICKS = 4;

/** 20, 50, 100, 200 and so on, to past the highest price that a data file may hold. */
const RUNGS = [1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9].flatMap((decade) =>
  [2, 5, 10].map((times) => times * decade),
);
const LADDER = [...RUNGS.map((rung) => -rung).reverse(), 0, ...RUNGS];

/** An axis that holds these prices and $0, and ends on round figures. */
export function priceAxis(usdPerMwh: readonly number[]): ChartAxis {
  const min = LADDER.findLast((rung) => rung <= Math.min(0, ...usdPerMwh)) ?? LADDER[0];
  const max = LADDER.find((rung) => rung >= Math.max(1, ...usdPerMwh)) ?? RUNGS[RUNGS.length - 1];
  if (Math.max(max, -min) <= MOST_EVEN_USD_PER_MWH) return { min, max };
  const ticks = LADDER.filter((rung) => rung >= min && rung <= max).map(
    (rung) => [rung, whole(rung)] as const,
  );
  return { min, max, ticks, isCompressed: true };
}

export const priceTitle = ({ isCompressed }: ChartAxis): string =>
  `Price ($/MWh${isCompressed ? ', uneven scale' : ''})`;

export const clockOf = (timestamp: string): string => timestamp.slice(11, 16);

/** Runs in hours from the day's first interval, and is labelled by the clock, which may skip an hour or repeat one. */
export function timeAxis({ intervals, stepHours }: TradingDay): ChartAxis {
  const starts = intervals.map(({ timestamp }, index) => [index * stepHours, clockOf(timestamp)] as const);
  const ticks = starts.filter(
    ([, clock]) => clock.endsWith(':00') && parseInt(clock) % HOURS_BETWEEN_TICKS === 0,
  );
  return { min: 0, max: intervals.length * stepHours, ticks: ticks.length > 1 ? ticks : starts };
}
