import { STRIDE, type StepTable } from './step-table.js';

/** Which slopes of a step are wanted. Its inputs lie side by side from `firstInput`. */
export interface WantedSlopes {
  readonly firstInput: number;
  readonly inputs: number;
  readonly outputs: readonly number[];
  /** How far to move an input, counted from the first, that has this value. */
  readonly nudgeOf: (input: number, value: number) => number;
}

/**
 * Runs a table whose inputs are filled, and writes its slopes from `at`: by plant, then input, then output. They are
 * finite differences of the rules themselves, so any rules can be learned. The table is left with its true outputs.
 */
export type SlopeRunner = (slopes: Float64Array, at: number) => void;

export function slopeRunner(
  { numbers, inputsOf, outputsOf, run }: StepTable,
  plants: number,
  { firstInput, inputs, outputs, nudgeOf }: WantedSlopes,
): SlopeRunner {
  const [kept, nudges] = [new Float64Array(plants), new Float64Array(plants * inputs)];
  const width = outputs.length;

  return (slopes, at) => {
    for (let input = 0; input < inputs; input++) {
      const offset = STRIDE * (firstInput + input);
      for (let plant = 0; plant < plants; plant++) {
        kept[plant] = numbers[inputsOf(plant) + offset];
        numbers[inputsOf(plant) + offset] += nudges[plant * inputs + input] = nudgeOf(input, kept[plant]);
      }
      run();
      for (let plant = 0; plant < plants; plant++) {
        numbers[inputsOf(plant) + offset] = kept[plant];
        const [from, to] = [outputsOf(plant), at + (plant * inputs + input) * width];
        for (let output = 0; output < width; output++)
          slopes[to + output] = numbers[from + STRIDE * outputs[output]];
      }
    }
    run();
    for (let plant = 0, to = at; plant < plants; plant++)
      for (let input = 0, from = outputsOf(plant); input < inputs; input++)
        for (let output = 0; output < width; output++, to++)
          slopes[to] =
            (slopes[to] - numbers[from + STRIDE * outputs[output]]) / nudges[plant * inputs + input];
  };
}
