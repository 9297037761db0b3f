// Both networks' view of a whole series, worked out once for all the plants that play it.
import { copyRun, type Matrix } from '../../math/matrix.js';
import type { Scenario } from '../../scenario/scenario.js';
import { committedHoursAt } from '../../series/market-calendar.js';
import { lengthOf, type Series } from '../../series/series.js';
import type { TypicalDay } from '../networks/past.js';
import { sharedFloats } from '../training/parallel.js';
import { marketView } from './market-view.js';
import { HOURS_SEEN } from './networks.js';
import { HOUR_CONTEXT_SIZE, hourContext, ROW_CONTEXT_SIZE, rowContext } from './operator-context.js';
import { PLANNER_CONTEXT_SIZE, plannerContexts } from './planner-context.js';

/** Plain data in shared memory. Hours are the calendar's, which runs at least a day past the series. */
export interface TradingContexts {
  readonly plannerByHour: Matrix;
  readonly operatorByHour: Matrix;
  readonly operatorByRow: Matrix;
  /** For each hour. */
  readonly levelsUsd: Float32Array;
  readonly anchors: Float32Array;
  /** For each row: its hour, and how many of the hours that the operator sees have been committed by then. */
  readonly hourOfRow: Int32Array;
  readonly hoursSeen: Int32Array;
}

const sharedMatrix = (rows: number, columns: number): Matrix => ({
  rows,
  columns,
  values: sharedFloats(rows * columns),
});

const sharedIntegers = (length: number): Int32Array => new Int32Array(sharedFloats(length).buffer);

export const blankContexts = (rows: number, hours: number): TradingContexts => ({
  plannerByHour: sharedMatrix(hours, PLANNER_CONTEXT_SIZE),
  operatorByHour: sharedMatrix(hours, HOUR_CONTEXT_SIZE),
  operatorByRow: sharedMatrix(rows, ROW_CONTEXT_SIZE),
  levelsUsd: sharedFloats(hours),
  anchors: sharedFloats(hours),
  hourOfRow: sharedIntegers(rows),
  hoursSeen: sharedIntegers(rows),
});

function setRow({ columns, values }: Matrix, row: number, given: readonly number[]): void {
  for (let column = 0; column < columns; column++) values[row * columns + column] = given[column];
}

/** `series` is at the prices that the scenario pays. */
export function tradingContextsOf(
  series: Series,
  scenario: Scenario,
  typicalDay: TypicalDay,
): TradingContexts {
  const view = marketView(series, scenario, typicalDay);
  const { calendar } = view;
  const contexts = blankContexts(lengthOf(series), calendar.hours);
  // A day whose gate closes after the series is never committed, and the operator is not shown its hours.
  for (const day of calendar.days.filter(({ gateRow }) => gateRow < lengthOf(series)))
    plannerContexts(view, day).forEach((row, at) => setRow(contexts.plannerByHour, day.firstHour + at, row));

  for (let row = 0; row < lengthOf(series);) {
    const hour = calendar.hourOf(row);
    const shared = hourContext(view, hour);
    setRow(contexts.operatorByHour, hour, shared.features);
    contexts.levelsUsd[hour] = shared.levelUsd;
    contexts.anchors[hour] = shared.anchor;
    for (const end = Math.min(calendar.firstRowOf(hour + 1), lengthOf(series)); row < end; row++) {
      setRow(contexts.operatorByRow, row, rowContext(view, row, shared));
      contexts.hourOfRow[row] = hour;
      contexts.hoursSeen[row] = Math.min(HOURS_SEEN, committedHoursAt(calendar, row) - hour);
    }
  }
  return contexts;
}

export function copyPlannerContext(
  { plannerByHour: { values, columns } }: TradingContexts,
  hour: number,
  target: Float32Array,
  at: number,
): void {
  copyRun(values, hour * columns, columns, target, at);
}

export function copyOperatorContext(
  { operatorByRow, operatorByHour, hourOfRow }: TradingContexts,
  row: number,
  target: Float32Array,
  at: number,
): void {
  copyRun(operatorByRow.values, row * ROW_CONTEXT_SIZE, ROW_CONTEXT_SIZE, target, at);
  const from = hourOfRow[row] * HOUR_CONTEXT_SIZE;
  copyRun(operatorByHour.values, from, HOUR_CONTEXT_SIZE, target, at + ROW_CONTEXT_SIZE);
}

export const dayAheadPvAt = ({ plannerByHour }: TradingContexts, hour: number): number =>
  plannerByHour.values[hour * plannerByHour.columns];

export const realTimePvAt = ({ operatorByRow }: TradingContexts, row: number): number =>
  operatorByRow.values[row * ROW_CONTEXT_SIZE];
