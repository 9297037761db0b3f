import type { Money } from '../../market/money.js';
import { range } from '../../math/lists.js';
import { TRADED } from './flat-steps.js';
import { STRIDE, type StepTable } from './step-table.js';

/** What each plant of a table has earned over the trades so far. */
export interface MoneySums {
  /** Adds the plant's money from the table's last run. */
  readonly add: (plant: number) => void;
  readonly usdLessGain: (plant: number) => number;
  readonly totals: () => Money[];
}

const PARTS = TRADED.size - TRADED.money;

export function startMoneySums({ numbers, outputsOf }: StepTable, plants: number): MoneySums {
  const sums = new Float64Array(plants * PARTS);
  return {
    add: (plant) => {
      const from = outputsOf(plant) + STRIDE * TRADED.money;
      for (let part = 0; part < PARTS; part++) sums[plant * PARTS + part] += numbers[from + STRIDE * part];
    },
    usdLessGain: (plant) =>
      sums[plant * PARTS + TRADED.operating - TRADED.money] -
      sums[plant * PARTS + TRADED.dayAheadGain - TRADED.money],
    totals: () =>
      range(plants).map((plant) => {
        const [energy, ancillary, activation, imbalance, degradation, operating, dayAheadGain] =
          sums.subarray(plant * PARTS);
        return { energy, ancillary, activation, imbalance, degradation, operating, dayAheadGain };
      }),
  };
}
