import type { ActivationHours } from '../../market/interval.js';
import type { RuleSet } from '../../market/rule-set.js';
import type { Design } from '../../plant/design.js';
import type { Series } from '../../series/series.js';
import { dayAheadPvAt, realTimePvAt, type TradingContexts } from './contexts.js';
import { FLAT_STEPS, TRADE, type FlatStepName, type Market } from './flat-steps.js';

/**
 * The inputs and outputs of one step for some plants. Plants lie in pairs, with the two values of each number side by
 * side, so a plant's n-th input is `numbers[inputsOf(plant) + STRIDE * n]`.
 */
export interface StepTable {
  readonly numbers: Float64Array;
  readonly inputsOf: (plant: number) => number;
  readonly outputsOf: (plant: number) => number;
  /** Fills every plant's outputs from its inputs. */
  readonly run: () => void;
}

export const STRIDE = 2;

export type StepTableMaker = (
  rules: RuleSet,
  market: Market,
  step: FlatStepName,
  plants: number,
) => StepTable;

export function tableLayoutOf(
  step: FlatStepName,
  plants: number,
): Omit<StepTable, 'numbers' | 'run'> & { size: number } {
  const { inputs, outputs } = FLAT_STEPS[step];
  const pairSize = STRIDE * (inputs + outputs);
  const inputsOf = (plant: number): number => (plant >> 1) * pairSize + (plant & 1);
  return {
    inputsOf,
    outputsOf: (plant) => inputsOf(plant) + STRIDE * inputs,
    size: Math.ceil(plants / 2) * pairSize,
  };
}

/** Plays any rules, as JavaScript. */
export const plainStepTable: StepTableMaker = (rules, market, step, plants) => {
  const { take, inputs } = FLAT_STEPS[step];
  const { inputsOf, outputsOf, size } = tableLayoutOf(step, plants);
  const numbers = new Float64Array(size);
  const given = new Array<number>(inputs).fill(0);
  const run = (): void => {
    for (let plant = 0; plant < plants; plant++) {
      for (let input = 0; input < inputs; input++) given[input] = numbers[inputsOf(plant) + STRIDE * input];
      take(rules, market, given).forEach((value, at) => (numbers[outputsOf(plant) + STRIDE * at] = value));
    }
  };
  return { numbers, inputsOf, outputsOf, run };
};

/** Both steps take the design first. */
export function writeDesign({ numbers, inputsOf }: StepTable, plant: number, design: Design): void {
  const at = inputsOf(plant);
  numbers[at] = design.pvMw;
  numbers[at + STRIDE] = design.batteryMw;
  numbers[at + 2 * STRIDE] = design.batteryMwh;
}

export function writeRun(
  numbers: Float64Array,
  at: number,
  source: ArrayLike<number>,
  from: number,
  count: number,
): void {
  for (let index = 0; index < count; index++) numbers[at + STRIDE * index] = source[from + index];
}

export function writePrices(numbers: Float64Array, at: number, series: Series, row: number): void {
  numbers[at] = series.energy[row];
  numbers[at + STRIDE] = series.reserve[row];
  numbers[at + 2 * STRIDE] = series.regUp[row];
  numbers[at + 3 * STRIDE] = series.regDown[row];
}

/** Writes all that a row of the series gives to a trade, whose inputs start at `at`. */
export function writeRow(
  numbers: Float64Array,
  at: number,
  series: Series,
  contexts: TradingContexts,
  row: number,
  activationHours: ActivationHours,
): void {
  const hour = contexts.hourOfRow[row];
  numbers[at + STRIDE * TRADE.pvForecast] = realTimePvAt(contexts, row);
  numbers[at + STRIDE * TRADE.dayAheadPv] = dayAheadPvAt(contexts, hour);
  numbers[at + STRIDE * TRADE.anchor] = contexts.anchors[hour];
  numbers[at + STRIDE * TRADE.levelUsd] = contexts.levelsUsd[hour];
  writeOutcome(numbers, at, series, row, activationHours);
}

/** The part of that which no policy has yet seen. */
export function writeOutcome(
  numbers: Float64Array,
  at: number,
  series: Series,
  row: number,
  activationHours: ActivationHours,
): void {
  numbers[at + STRIDE * TRADE.pv] = series.pv[row];
  writePrices(numbers, at + STRIDE * TRADE.prices, series, row);
  numbers[at + STRIDE * TRADE.energyRt] = series.energyRt?.[row] ?? NaN;
  numbers[at + STRIDE * TRADE.activationHours] = activationHours.reserve;
  numbers[at + STRIDE * (TRADE.activationHours + 1)] = activationHours.regUp;
  numbers[at + STRIDE * (TRADE.activationHours + 2)] = activationHours.regDown;
}
